package ns2

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf16"
)

// number writes the shortest text that reads back as the same float64. ns-2
// reads a rate or a time into a short buffer, so extremes get an exponent.
func number[T ~float64 | ~int](value T) string {
	v := float64(value)
	if v != 0 && (v < 1e-6 || v >= 1e18) {
		return strconv.FormatFloat(v, 'e', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// list writes numbers as a Tcl list, a few to a line.
func list[T ~float64 | ~int](values []T) string {
	var b strings.Builder
	for i, v := range values {
		if i > 0 && i%12 == 0 {
			b.WriteString("\n    ")
		} else if i > 0 {
			b.WriteByte(' ')
		}
		b.WriteString(number(v))
	}
	return "{" + b.String() + "}"
}

func boolean(b bool) int {
	if b {
		return 1
	}
	return 0
}

// inert reports whether a character means nothing to JSON, nor to Tcl within quotes,
// braces or a comment.
func inert(c rune) bool { return c >= ' ' && c <= '~' && !strings.ContainsRune(`"\$[]{}`, c) }

// name writes a Tcl word whose value is the text as it stands within a JSON string.
// It is ASCII, so the locale that ns-2 runs in does not matter.
func name(text string) string {
	var b strings.Builder
	for _, unit := range utf16.Encode([]rune(text)) {
		if inert(rune(unit)) {
			b.WriteByte(byte(unit))
		} else {
			fmt.Fprintf(&b, `\\u%04x`, unit)
		}
	}
	return `"` + b.String() + `"`
}

// fileName writes a Tcl word that open takes as this file and nothing else. A
// leading | would run a command, and a leading ~ would name a home folder.
func fileName(path string) string {
	if !filepath.IsAbs(path) {
		path = "./" + path
	}
	var b strings.Builder
	for _, c := range []byte(path) {
		if inert(rune(c)) {
			b.WriteByte(c)
		} else {
			fmt.Fprintf(&b, `\%03o`, c)
		}
	}
	if b.Len() == len(path) {
		return `"` + path + `"`
	}
	return `[encoding convertfrom "` + b.String() + `"]`
}
