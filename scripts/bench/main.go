// Command bench measures sufseq against its peers; scripts/benchmark.sh runs it. Its other
// subcommands are the contestants that are Go libraries and have no program of their own,
// and checks of answers.
package main

import (
	"errors"
	"fmt"
	"os"
)

func main() {
	subcommands := map[string]func(args []string) error{
		"measure": measure, "recall": recall, "splits": compareSplits, "decompress": decompressAlone, "idleness": traceIdleness,
		"library": buildWithLibrary, "suffixarray": buildWithSuffixarray, "lookup": lookUpWithSuffixarray,
	}
	err := errors.New("run scripts/benchmark.sh")
	if len(os.Args) > 2 && subcommands[os.Args[1]] != nil {
		err = subcommands[os.Args[1]](os.Args[2:])
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}
