// Package custom codes a page with Huffman trees built for that page, and
// measures what that gains over T.4's fixed tables.
//
// Pages are stored in a format of this project's own, .mhc, which docs/mhc.md
// describes. No fax machine reads it. Importing the package lets image.Decode
// read it, under the format name "mhc".
package custom
