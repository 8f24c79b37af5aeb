// Package t4 reads and writes raw fax streams: Group 3 (ITU-T T.4), coded as
// MH or MR, and Group 4 (T.6), coded as MMR.
//
// Reading needs no options. Coding, width, bit order and framing are found from
// the data, and a damaged page comes back repaired, with the rows listed in
// [Image.Damage]. Writing with no options gives MH, byte for byte as netpbm's
// pbmtog3 writes it.
//
//   - [Decode] and [Encode] handle one page, and [DecodeAll] every page.
//   - [DecodeInto] and [AppendEncode] work on bytes and reuse their buffers.
//   - [Reader] and [Writer] go row by row, in memory that does not grow with
//     the page.
//
// Importing the package lets [image.Decode] read streams that start with an
// EOL, under the format name "g3". MMR and streams without EOLs start with
// nothing that could be recognised; read those with [Decode].
//
// The functions are safe for concurrent use. A Reader or a Writer is not.
package t4
