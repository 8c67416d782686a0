//go:build !race

package hublabel

const raceDetector = false
