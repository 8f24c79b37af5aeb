// Package tiff reads and writes multi-page fax TIFF.
//
// A [Reader] gives the pages of a file one at a time, in any order. It reads
// Compression 2, 3 and 4 with package t4, so damaged strips are repaired, and
// bears with the faults that real writers commit. Other compressions go through
// golang.org/x/image/tiff. A [Writer] writes Profile F of RFC 3949, which fax
// servers send as it is.
//
// The package registers nothing with image.Decode. golang.org/x/image/tiff, which
// it imports, does; that decoder reads only the first page and misreads many
// faxes, so call this package directly.
package tiff
