// Package compat has only tests: that the labels and results which earlier releases
// stored, in testdata, still open whole.
package compat
