package pnm

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strings"
)

// Match reports whether a file that starts with head is PBM, PGM or PPM.
func Match(head []byte) bool {
	r := Reader{in: decodeText(bufio.NewReaderSize(bytes.NewReader(head), len(head)))}
	c, _ := r.skipSpace()
	next, _ := r.in.Peek(2)
	return c == 'P' && len(next) == 2 && next[0] >= '1' && next[0] <= '6' && (isSpace(next[1]) || next[1] == '#')
}

// decodeText undoes what an editor may do to a plain file: a byte-order mark,
// and UTF-16.
func decodeText(in *bufio.Reader) *bufio.Reader {
	head, _ := in.Peek(3)
	for _, mark := range [...]struct {
		bytes string
		low   int // which byte of a UTF-16 unit is the low one, or -1
	}{{"\xEF\xBB\xBF", -1}, {"\xFF\xFE", 0}, {"\xFE\xFF", 1}} {
		if !strings.HasPrefix(string(head), mark.bytes) {
			continue
		}
		in.Discard(len(mark.bytes))
		if mark.low >= 0 {
			return bufio.NewReaderSize(utf16Reader{in, mark.low}, 64)
		}
		break
	}
	return in
}

// utf16Reader narrows UTF-16 to ASCII. Only comments can hold anything else.
type utf16Reader struct {
	in  io.Reader
	low int
}

func (r utf16Reader) Read(p []byte) (int, error) {
	var unit [2]byte
	for i := range p {
		if _, err := io.ReadFull(r.in, unit[:]); err != nil {
			return i, err
		}
		if p[i] = unit[r.low]; unit[1-r.low] != 0 {
			p[i] = '?'
		}
	}
	return len(p), nil
}

// isSpace counts ^Z too, which DOS tools leave at the end of a text.
func isSpace(c byte) bool { return c == ' ' || c >= '\t' && c <= '\r' || c == 0x1A }

// readByte returns the next byte of text. A comment reads as its line end.
func (r *Reader) readByte() (byte, error) {
	c, err := r.in.ReadByte()
	for comment := c == '#'; comment && err == nil && c != '\n' && c != '\r'; {
		c, err = r.in.ReadByte()
	}
	return c, err
}

// skipSpace returns the next byte that is neither white space nor in a comment.
func (r *Reader) skipSpace() (byte, error) {
	for {
		if c, err := r.readByte(); err != nil || !isSpace(c) {
			return c, err
		}
	}
}

// number reads a decimal number and the one byte of white space after it.
func (r *Reader) number() (n int64, err error) {
	c, err := r.skipSpace()
	if err != nil {
		return 0, err
	}
	for ; err == nil && !isSpace(c); c, err = r.readByte() {
		if c < '0' || c > '9' {
			return 0, fmt.Errorf("%w: %q where a digit belongs", ErrFormat, c)
		}
		n = min(n*10+int64(c-'0'), 1<<50)
	}
	if err == io.EOF {
		return n, nil
	}
	return n, err
}
