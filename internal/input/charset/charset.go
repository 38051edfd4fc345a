// Package charset reads users' names and comments, in whatever code page they were saved.
package charset

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// ToUTF8 returns b as UTF-8. Bytes that are not UTF-8 are read as Windows-1252,
// which agrees with Latin-1 on every letter.
func ToUTF8(b []byte) string {
	if utf8.Valid(b) {
		return string(b)
	}
	letters := make([]rune, len(b))
	for i, c := range b {
		letters[i] = charmap.Windows1252.DecodeByte(c)
	}
	return string(letters)
}

// IsSpace reports whether r is white space, or invisible like a byte-order mark
// or the end-of-file mark of DOS.
func IsSpace(r rune) bool {
	return r == '\ufeff' || r == '\u200b' || r == '\x1a' || unicode.IsSpace(r)
}

// FirstWord decodes a name apart from the description, which may have been
// pasted in from a file of another encoding.
func FirstWord(header []byte) string {
	for word := range bytes.FieldsFuncSeq(header, func(r rune) bool { return r <= ' ' }) {
		for name := range strings.FieldsFuncSeq(ToUTF8(word), IsSpace) {
			return name
		}
	}
	return ""
}
