package t4

import "bytes"

// These rules tell a fax, even a damaged one, from other data. They ask the more
// of a trial the less there is to speak for it: a usual width, a first EOL, a
// proper end, the user's word.

// narrowest is the least width that is believed of a stream with faults. Short
// rows of equal width arise by chance.
const narrowest = 64

// expected reports whether a width is evidence in itself.
func (d *detector) expected(width int) bool { return d.opt.Width != 0 || usualWidth(width) }

// plausibleWithEOLs has binary files to beware of. They are full of what looks
// like EOLs, often with the same bits between them.
func (d *detector) plausibleWithEOLs(t *trial, whole bool) bool {
	clean, expected := t.clean(), d.expected(t.Width)
	switch {
	case t.good == 0:
		return false
	case clean && expected, d.opt.Width != 0 && d.opt.Height != 0:
		return true
	case clean && t.firstEOL && (t.tidyEnd || whole && !t.closed && t.good >= 2):
		return true // of any size, since it is in order from end to end
	case expected && t.firstEOL: // a received fax, however bad the line was
		return t.keyRows >= 2 && t.good*20 >= t.bad || t.tidyEnd && t.good >= t.bad
	case t.Width < narrowest:
		return false
	case expected: // the same after noise
		return t.streak >= enoughRows || t.bad == 0 && t.tidyEnd
	case !t.ample() || t.streak < enoughRows || t.good < t.bad:
		return false
	}
	// An unusual width, which a table of like records can have too.
	mostlyGood := t.good >= 4*(t.bad+t.unsure)
	return clean || t.keyRows >= enoughRows/2 && t.good >= 4*enoughRows && (t.firstEOL || mostlyGood)
}

// plausibleWithoutEOLs is stricter, because without EOLs almost any few bits are
// a row.
func (d *detector) plausibleWithoutEOLs(t *trial, whole bool) bool {
	told := d.lastWidth == 0 && d.opt.Coding != 0 && (d.opt.Width != 0 || t.Width == WidthA4)
	long, dense := t.good >= 4*enoughRows, t.evidence >= 4*enoughEvidence
	switch {
	case t.good == 0:
		return false
	case told:
		return t.bad == 0 || long || t.evidence >= enoughEvidence/2
	case t.bad > 0:
		return t.ample() && dense && t.Width >= narrowest
	case !d.expected(t.Width): // any repeated pattern is a row of some width
		return t.ample() && t.Width >= narrowest/4 && (t.varied >= enoughRows || t.tidyEnd)
	case t.ample() || dense && t.good >= 3:
		return true
	}
	// A page with little on it must be long, or be all that there is.
	return t.tidyEnd && long || whole && t.atEnd && (t.tidyEnd || t.Coding == MH || t.evidence >= enoughEvidence)
}

// isFiller reports whether p is plain text or one repeated byte. Those are often
// valid as codes, too.
func isFiller(p []byte) bool {
	if len(p) > 32 {
		p = p[8:] // which may be the end of an RTC
	}
	if bytes.Count(p, p[:min(len(p), 1)]) == len(p) {
		return true
	}
	for _, b := range p {
		if b > '~' || b < ' ' && b != '\n' && b != '\r' && b != '\t' {
			return false
		}
	}
	return true
}
