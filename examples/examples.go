// Package examples holds the built-in scenario files.
package examples

import (
	"embed"
	"strings"
)

//go:embed *.yaml
var files embed.FS

// Names returns the names of the built-in scenarios, in order.
func Names() []string {
	entries, _ := files.ReadDir(".") // the root of an embedded tree always reads
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".yaml")
	}
	return names
}

// Read returns the file of a built-in scenario, and whether there is one.
func Read(name string) (data []byte, ok bool) {
	data, err := files.ReadFile(name + ".yaml")
	return data, err == nil
}
