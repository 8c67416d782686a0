// Package gadget builds the instances that show where hub labeling algorithms
// fall short, and the reductions that show the problem hard.
//
// Each function gives the same graph for the same arguments, says what is proved
// of it, and takes time linear in its size. An argument out of range is an error
// that wraps graph.ErrInvalid, or graph.ErrTooLarge past the stated limit.
package gadget
