// Package mps reads and writes linear programs in the MPS format.
//
// [Read] returns a valid problem or an error, and what [Write] writes reads
// back as the same problem, unrounded. Both take time and memory in
// proportion to the size of the text.
//
// # Format
//
// The format, the compression (gzip or bzip2) and the encoding (UTF-8, UTF-16 or
// Windows-1252) are detected from the content. A file is read in the free
// format, where blanks separate the fields. If that fails and every line keeps
// to the fixed columns, it is read in the fixed format, where names may hold
// blanks.
//
// Programs disagree on parts of the format. The rules here are:
//
//   - The objective is the N row that OBJNAME names, or else the first. It is
//     minimised unless OBJSENSE says MAX. Its right-hand side is the negated
//     offset. Other N rows become rows without bounds.
//   - Integrality is dropped, so a mixed-integer program reads as its linear
//     relaxation. Marker lines have no effect, BV gives the bounds [0, 1], LI and
//     UI act as LO and UP, and the bounds of an SC column widen to include 0.
//   - A bound, right-hand side or range of magnitude 1e30 or more is infinite.
//     Costs, coefficients and the offset are taken as written.
//   - A column has the bounds [0, +Inf] by default. A negative UP bound on a
//     column with no stated lower bound makes that bound -Inf. MI leaves the
//     upper bound alone.
//   - A range is added to its right-hand side before rounding to float64, so 0.1
//     with the range 0.2 ends at 0.3.
//   - Of several named sets in RHS, RANGES or BOUNDS, the first is used.
//   - A repeated row, column, coefficient, right-hand side or range is an error,
//     as is a file without ENDATA.
//   - Sections for quadratic terms, cones, indicators and special ordered sets
//     give an error that wraps [errors.ErrUnsupported].
//
// # Limits
//
// A line holds at most 64 KiB, and the text at most 4 GiB. Compressed input may
// grow to 200 times its size, or to 2 MiB if that is more. Beyond these the
// error wraps [ErrTooLarge].
package mps
