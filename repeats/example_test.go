package repeats_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/sufseq/sufseq/fasta"
	"github.com/sufseq/sufseq/repeats"
	"github.com/sufseq/sufseq/saindex"
)

func read(bases string) *saindex.Text {
	text, err := saindex.Read(context.Background(), fasta.NewReader(strings.NewReader(bases), "example"), saindex.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	return text
}

func ExampleFind() {
	text := read("GATTACATTGATTACAG")
	err := repeats.Find(context.Background(), text, repeats.Options{Top: 1}, func(p saindex.Pair) error {
		_, err := fmt.Println(p.First.Start, p.Second.Start, p.Length, p.Reverse)
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: 0 9 7 false
}

func ExampleFindInexact() {
	ctx := context.Background()
	input := fasta.NewReader(strings.NewReader(">plasmid\nCAGGCTTCAAGATTACTGGCTTCTTGATTA\n"), "example")
	text, err := saindex.Read(ctx, input, saindex.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	circle, err := text.WithTopology(saindex.AllCircular)
	if err != nil {
		log.Fatal(err)
	}
	opts := repeats.InexactOptions{Options: repeats.Options{MinLength: 13}, Mismatches: 1}
	err = repeats.FindInexact(ctx, circle, opts, func(r repeats.Inexact) error {
		fmt.Println(circle.Bases(0, r.First.Start, r.First.Start+r.Length), circle.Bases(0, r.Second.Start, r.Second.Start+r.Length))
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: GATTACTGGCTTC GATTACAGGCTTC
}

func ExampleInexactTandems() {
	ctx := context.Background()
	input := fasta.NewReader(strings.NewReader(">gene\nTTCAGCAGCAGCAGCAGCAACAGCAGCAGCAGCAGCAGTT\n"), "example")
	text, err := saindex.Read(ctx, input, saindex.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	err = repeats.InexactTandems(ctx, text, repeats.InexactTandemOptions{}, func(a repeats.InexactTandem) error {
		_, err := fmt.Printf("%d-%d: %.0f copies of %s, %.1f%% identical\n", a.Start, a.End, a.Copies, a.Unit, a.Identity())
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: 2-38: 12 copies of CAG, 97.2% identical
}
