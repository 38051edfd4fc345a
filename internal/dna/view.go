package dna

// A View reads an interval of a record, on either strand, without a copy.
type View struct {
	text *Text
	// first is the position of the view's symbol 0.
	first   int
	reverse bool
}

// View returns [start, end) of a record, or its reverse complement.
func (t *Text) View(record, start, end int, reverse bool) View {
	if reverse {
		return View{t, t.Start(record) + end - 1, true}
	}
	return View{t, t.Start(record) + start, false}
}

// Symbol returns the symbol at an offset, which may lie just outside the record.
func (v View) Symbol(offset int) byte {
	if !v.reverse {
		return v.text.Symbol(v.first + offset)
	}
	symbol := v.text.Symbol(v.first - offset)
	if symbol == Break {
		return Break
	}
	return T - symbol
}

// Append appends the symbols of [from, to) to dst, as the given five letters.
func (v View) Append(dst []byte, letters string, from, to int) []byte {
	for offset := from; offset < to; offset++ {
		dst = append(dst, letters[v.Symbol(offset)])
	}
	return dst
}
