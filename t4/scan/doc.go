// Package scan makes a fax page that can be sent from any picture.
//
// [Decode] reads a picture with its resolution and orientation. [Page] turns it
// upright, brings it to its true size on a page of fax width, and makes it black
// and white with a threshold that follows the paper. Nothing is ever cropped.
// docs/scans.md has the rules.
package scan
