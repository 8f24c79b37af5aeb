// Package mh codes rows of black and white pixels by their runs, as ITU-T T.4's
// Modified Huffman coding does.
//
// [Extract] turns packed pixels into a [Row] of runs and [Row.Paint] turns it
// back. An [Encoder] and a [Decoder] code rows with a [Table]: the standard
// one, [T4], or any other prefix code over the same symbols.
//
// The package knows nothing of pages, EOLs or bit order. For fax streams, use
// package t4.
package mh
