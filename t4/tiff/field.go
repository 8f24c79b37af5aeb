package tiff

import (
	"encoding/binary"
	"slices"
)

// A field is an entry to write. A rational is two values.
type field struct {
	tag    tag
	kind   fieldType
	values []uint64
}

func short(t tag, v int) field { return field{t, typeShort, []uint64{uint64(v)}} }
func long(t tag, v int) field  { return field{t, typeLong, []uint64{uint64(v)}} }

const classicEntrySize = 12

// marshal returns a classic directory that is to stand at offset, with no link
// to a next one, followed by the values that do not fit their entries.
func marshal(order binary.AppendByteOrder, offset int64, fields []field) []byte {
	slices.SortFunc(fields, func(a, b field) int { return int(a.tag) - int(b.tag) })
	out := order.AppendUint16(nil, uint16(len(fields)))
	var extra []byte
	offset += int64(2 + len(fields)*classicEntrySize + 4)
	for _, f := range fields {
		var value []byte
		for _, v := range f.values {
			if f.kind == typeShort {
				value = order.AppendUint16(value, uint16(v))
			} else {
				value = order.AppendUint32(value, uint32(v))
			}
		}
		out = order.AppendUint16(order.AppendUint16(out, uint16(f.tag)), uint16(f.kind))
		out = order.AppendUint32(out, uint32(len(value)/f.kind.size()))
		if len(value) <= 4 {
			out = append(out, append(value, 0, 0, 0, 0)[:4]...)
		} else {
			out = order.AppendUint32(out, uint32(offset)+uint32(len(extra)))
			extra = append(extra, value...)
		}
	}
	return append(order.AppendUint32(out, 0), extra...)
}
