package scan_test

import (
	"bytes"
	"errors"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/bmp"

	"github.com/t4fax/t4fax/internal/faxtest"
	"github.com/t4fax/t4fax/t4"
	"github.com/t4fax/t4fax/t4/scan"
)

func decode(t *testing.T, file []byte) *scan.Picture {
	t.Helper()
	p, err := scan.Decode(bytes.NewReader(file), t4.Limits{})
	require.NoError(t, err)
	return p
}

// One page, saved by ImageMagick in many ways, must give the same pixels.
func TestEveryWayOfSaving(t *testing.T) {
	m := faxtest.Letter(200, 420)
	const tinted, clear = "+level-colors navy,wheat ", "-negate -background black -alpha shape "
	for _, how := range []string{
		"png:-", "-interlace PNG png:-", tinted + "png8:-", tinted + "png24:-", tinted + "png48:-", clear + "png32:-", clear + "png64:-", clear + "png8:-",
		clear + "-define png:color-type=4 png:-", "-define png:bit-depth=16 -define png:color-type=0 png:-",
		"-quality 95 jpg:-", "-colorspace CMYK -quality 95 jpg:-", tinted + "-interlace JPEG -quality 95 jpg:-",
		"gif:-", clear + "gif:-", "bmp3:-", tinted + "-type TrueColor bmp:-", "-blur 0x0.35 -type Palette -compress RLE bmp3:-",
		"-define webp:lossless=true webp:-", "-quality 95 webp:-", "-compress none pgm:-", tinted + "-depth 16 ppm:-",
		"-depth 4 -type Grayscale tif:-", "-depth 16 -type Grayscale tif:-", tinted + "-depth 8 -compress lzw tif:-", tinted + "-type Palette tif:-",
		"-colorspace CMYK -depth 8 tif:-", clear + "-depth 8 -type GrayscaleAlpha -compress zip tif:-", clear + "-depth 8 -type TrueColorAlpha tif:-",
	} {
		t.Run(how, func(t *testing.T) {
			file := faxtest.Run(t, faxtest.PBM(m), "convert", append([]string{"pbm:-"}, strings.Fields(how)...)...)
			assert.Zero(t, faxtest.WrongPixels(m, page(t, *decode(t, file), scan.Options{})))
		})
	}
}

func TestResolutionFromEachFormat(t *testing.T) {
	for _, format := range []string{"png", "jpg", "bmp", "tif"} {
		for _, density := range [][]string{{"PixelsPerInch", "300x150"}, {"PixelsPerCentimeter", "118x59"}} {
			file := faxtest.Run(t, nil, "convert", "-size", "9x9", "xc:white", "-units", density[0], "-density", density[1], format+":-")
			got := decode(t, file).Resolution
			assert.InDeltaSlice(t, []float64{300, 150}, []float64{got.X, got.Y}, 0.5, format)
		}
	}
}

func saved(t testing.TB, m image.Image) map[string][]byte {
	files := map[string][]byte{}
	for name, encode := range map[string]func(io.Writer, image.Image) error{
		"PNG": png.Encode, "BMP": bmp.Encode,
		"JPEG": func(w io.Writer, m image.Image) error { return jpeg.Encode(w, m, nil) },
		"GIF":  func(w io.Writer, m image.Image) error { return gif.Encode(w, m, nil) },
	} {
		var file bytes.Buffer
		require.NoError(t, encode(&file, m))
		files[name] = file.Bytes()
	}
	return files
}

// withEXIF adds orientation 6 and 300 dpi to a JPEG.
func withEXIF(file []byte) []byte {
	exif := "Exif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x02" +
		"\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00" + "\x01\x1A\x00\x05\x00\x00\x00\x01\x00\x00\x00\x26" +
		"\x00\x00\x00\x00" + "\x00\x00\x01\x2C\x00\x00\x00\x01"
	return slices.Concat(file[:2], []byte{0xFF, 0xE1, 0, byte(len(exif) + 2)}, []byte(exif), file[2:])
}

func TestEXIF(t *testing.T) {
	p := decode(t, withEXIF(saved(t, sheet(9, 9))["JPEG"]))
	assert.Equal(t, []any{6, dpi(300)}, []any{p.Orientation, p.Resolution})
}

func TestBadFilesAreRefusedByName(t *testing.T) {
	for name, file := range saved(t, faxtest.Letter(380, 400)) {
		_, err := scan.Decode(bytes.NewReader(file[:len(file)*2/3]), t4.Limits{})
		assert.ErrorContains(t, err, "the "+name+" is cut off")
		_, err = scan.Decode(bytes.NewReader(file), t4.Limits{Pixels: 999})
		assert.IsType(t, &t4.LimitError{}, err, name)
	}
	_, err := scan.Decode(strings.NewReader("\x00\x00\x00\x1Cftypavif\x00\x00\x00\x00mif1"), t4.Limits{})
	assert.ErrorIs(t, err, errors.ErrUnsupported)
	assert.ErrorContains(t, err, "AVIF")
	_, err = scan.Decode(strings.NewReader("hello"), t4.Limits{})
	assert.Equal(t, image.ErrFormat, err)
}

// This reaches the metadata and BMP parsers. Any picture must make a page of the
// fax width, and keeping its size must keep it.
func FuzzPicture(f *testing.F) {
	files := saved(f, sheet(20, 3))
	rle := slices.Concat(files["BMP"][:54+1024], []byte{9, 0, 0, 3, 1, 2, 3, 0, 0, 0, 0, 2, 1, 1, 0, 1})
	rle[30] = 1
	for _, file := range [][]byte{files["PNG"], files["BMP"], rle, withEXIF(files["JPEG"]), []byte("RIFF\x00\x00\x00\x00WEBPVP8X\x00\x00\x00\x00EXIF\x02\x00\x00\x00II")} {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		limits := t4.Limits{Pixels: 1 << 19}
		p, err := scan.Decode(bytes.NewReader(file), limits)
		if err != nil || p.Image.Bounds().Empty() {
			return
		}
		kept, size := page(t, *p, scan.Options{KeepSize: true}).Rect.Size(), p.Image.Bounds().Size()
		require.ElementsMatch(t, []int{size.X, size.Y}, []int{kept.X, kept.Y})
		if m, _, err := scan.Page(p, &scan.Options{Limits: limits}); err != nil {
			require.IsType(t, &t4.LimitError{}, err)
		} else {
			require.NoError(t, m.Validate())
			require.Equal(t, t4.WidthA4, m.Rect.Dx())
		}
	})
}
