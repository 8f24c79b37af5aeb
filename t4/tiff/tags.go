package tiff

type tag uint16

// The tags of TIFF 6.0 that this package uses.
const (
	tagNewSubfileType  tag = 254
	tagImageWidth      tag = 256
	tagImageLength     tag = 257
	tagBitsPerSample   tag = 258
	tagCompression     tag = 259
	tagPhotometric     tag = 262
	tagFillOrder       tag = 266
	tagStripOffsets    tag = 273
	tagOrientation     tag = 274
	tagSamplesPerPixel tag = 277
	tagRowsPerStrip    tag = 278
	tagStripByteCounts tag = 279
	tagXResolution     tag = 282
	tagYResolution     tag = 283
	tagPlanarConfig    tag = 284
	tagT4Options       tag = 292
	tagT6Options       tag = 293
	tagResolutionUnit  tag = 296
	tagPageNumber      tag = 297
	tagPredictor       tag = 317
	tagColorMap        tag = 320
	tagTileWidth       tag = 322
	tagTileLength      tag = 323
	tagTileOffsets     tag = 324
	tagTileByteCounts  tag = 325
	tagExtraSamples    tag = 338
	tagSampleFormat    tag = 339
)

// Values of tags.
const (
	compressionNone = 1
	compressionRLE  = 2 // MH without EOLs, each row on a byte
	compressionT4   = 3
	compressionT6   = 4

	whiteIsZero = 0
	blackIsZero = 1
	rgb         = 2
	paletted    = 3
	separated   = 5

	fillMSB = 1
	fillLSB = 2

	t4TwoD = 1 << 0
	t4Fill = 1 << 2

	unitInch       = 2
	unitCentimetre = 3

	subfilePage = 2
)

type fieldType uint16

const (
	typeShort    fieldType = 3
	typeLong     fieldType = 4
	typeRational fieldType = 5
	typeSigned   fieldType = 10 // a signed rational
	typeFloat    fieldType = 11
	typeDouble   fieldType = 12
)

// size returns the bytes of one value, or 0 for a type that holds no number.
func (t fieldType) size() int {
	sizes := [...]int{1: 1, 3: 2, 4: 4, 5: 8, 6: 1, 8: 2, 9: 4, 10: 8, 11: 4, 12: 8, 13: 4, 16: 8, 17: 8, 18: 8}
	if int(t) >= len(sizes) {
		return 0
	}
	return sizes[t]
}
