package collection

// A shard file is JSON, an object on each line: a shardHead, and then as many of savedSample as that says.
// Positions count through the reference's records, with one more after each record.

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sufseq/sufseq/align"
	"github.com/sufseq/sufseq/internal/dna"
	"github.com/sufseq/sufseq/internal/input/charset"
)

const shardFormat, shardVersion = "sufseq-collection-shard", 1

type shardHead struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Index   int    `json:"index"`
	Of      int    `json:"of"`
	Genomes int    `json:"genomes"`
	// Setting is a digest of the reference, the mask and the strands, and List one of all shards' names.
	Setting    uint64 `json:"setting,string"`
	List       uint64 `json:"list,string"`
	AreRecords bool   `json:"are_records"`
}

type savedSample struct {
	Name      string `json:"name"`
	Positions int    `json:"positions"`
	// A variant has a start, a change such as "A>G" or "AT>A", and the bits of its doubts.
	Starts   []int    `json:"starts"`
	Changes  []string `json:"changes"`
	Doubts   []int    `json:"doubts"`
	Covered  [][2]int `json:"covered"`
	Examined [][2]int `json:"examined"`
}

// Has reports whether a genome of the whole list, counting from 0, is in the shard. They take turns.
func (s Shard) Has(genome int) bool { return s.Of == 0 || genome%s.Of == s.Index-1 }

// A List is the genomes of all shards.
type List struct {
	Names []string
	// AreRecords says that the names are those of records, and not of files.
	AreRecords bool
}

// WriteShard saves a collection of the genomes of a list that a shard Has.
func (c *Collection) WriteShard(w io.Writer, shard Shard, list List) error {
	out := bufio.NewWriter(w)
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(shardHead{
		Format: shardFormat, Version: shardVersion, Index: max(shard.Index, 1), Of: max(shard.Of, 1), Genomes: len(c.samples),
		Setting: c.setting(), List: digestOf(fmt.Appendf(nil, "%q", list.Names)), AreRecords: list.AreRecords,
	})
	for i := 0; i < len(c.samples) && err == nil; i++ {
		err = encoder.Encode(c.save(c.samples[i]))
	}
	return cmp.Or(err, out.Flush())
}

func (c *Collection) setting() uint64 {
	return digestOf(fmt.Append(nil, digestOfText(c.ref), c.mask(), c.opts.ForwardOnly, c.ref.Masked()))
}

func (c *Collection) save(s sample) savedSample {
	saved := savedSample{Name: charset.ToUTF8([]byte(s.name)), Positions: s.positions}
	for _, own := range s.calls {
		spelled := change{ref: string(dna.Letters[c.ref.Symbol(own.position())])}
		if own.isSNP() {
			spelled.alt = string(dna.Letters[own.allele()])
		} else {
			spelled = c.indels[own.allele()-firstIndel]
		}
		saved.Starts = append(saved.Starts, own.position())
		saved.Changes = append(saved.Changes, spelled.ref+">"+spelled.alt)
		saved.Doubts = append(saved.Doubts, int(own.doubts()))
	}
	for _, covered := range s.covered {
		saved.Covered = append(saved.Covered, [2]int{covered.from, covered.to})
	}
	for _, examined := range s.examined {
		saved.Examined = append(saved.Examined, [2]int{examined.from, examined.to})
	}
	return saved
}

// A Merger puts shards together again.
type Merger struct {
	into    *Collection
	setting uint64
	// heads and samples are by the order in which the shards were read.
	heads   []shardHead
	samples [][]sample
}

// NewMerger returns a merger into c, which has no genomes, and has the reference and options of the shards.
func NewMerger(c *Collection) *Merger { return &Merger{into: c, setting: c.setting()} }

// Read takes in what WriteShard wrote. The shards may come in any order.
func (m *Merger) Read(r io.Reader) error {
	decoder := json.NewDecoder(r)
	var head shardHead
	if err := decoder.Decode(&head); err != nil || head.Format != shardFormat || head.Index < 1 || head.Index > head.Of {
		return errors.New("this is no shard of a collection")
	}
	if err := m.check(head); err != nil {
		return err
	}
	c, first := m.into, len(m.into.samples)
	for genome := range head.Genomes {
		var saved savedSample
		if err := decoder.Decode(&saved); err != nil {
			return fmt.Errorf("corrupt or truncated shard: genome %d of %d: %w", genome+1, head.Genomes, err)
		}
		s, isValid := c.restore(saved)
		if !isValid {
			return fmt.Errorf("corrupt shard: the variants or intervals of %q do not fit the reference", saved.Name)
		}
		if err := c.keep(s); err != nil {
			return err
		}
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return errors.New("more follows the end of the shard; give each shard as a file of its own")
	}
	m.heads, m.samples = append(m.heads, head), append(m.samples, slices.Clone(c.samples[first:]))
	return nil
}

func (m *Merger) check(head shardHead) error {
	switch {
	case head.Version != shardVersion:
		return fmt.Errorf("the shard is of format %d, and this sufseq reads %d", head.Version, shardVersion)
	case head.Setting != m.setting:
		return errors.New("mismatched shard: it was made with another reference, mask or choice of strands, or with lower case treated otherwise")
	case len(m.heads) > 0 && (head.Of != m.heads[0].Of || head.List != m.heads[0].List):
		return errors.New("mismatched shard: it was cut from another list of genomes, or into another number of parts")
	case slices.ContainsFunc(m.heads, func(earlier shardHead) bool { return earlier.Index == head.Index }):
		return fmt.Errorf("shard %d/%d is given twice", head.Index, head.Of)
	}
	return nil
}

// Finish puts the genomes in the order of their list. It fails if a shard is missing.
func (m *Merger) Finish() (List, error) {
	if len(m.heads) == 0 {
		return List{}, errors.New("there is no shard")
	}
	byIndex := map[int][]sample{}
	for i, head := range m.heads {
		byIndex[head.Index] = m.samples[i]
	}
	for index := 1; index <= m.heads[0].Of; index++ {
		if _, isRead := byIndex[index]; !isRead {
			return List{}, fmt.Errorf("shard %d/%d is missing", index, m.heads[0].Of)
		}
	}
	for genome := range m.into.samples {
		own, place := byIndex[genome%len(m.heads)+1], genome/len(m.heads)
		if place >= len(own) {
			return List{}, fmt.Errorf("corrupt shard: %d/%d has too few genomes", genome%len(m.heads)+1, len(m.heads))
		}
		m.into.samples[genome] = own[place]
	}
	return List{m.into.Names(), m.heads[0].AreRecords}, nil
}

// restore checks all that the rest of the package relies on.
func (c *Collection) restore(saved savedSample) (s sample, isValid bool) {
	s = sample{name: saved.Name, positions: saved.Positions, calls: make([]call, len(saved.Starts))}
	var isCovered, isExamined bool
	s.covered, isCovered = c.restoreSpans(saved.Covered)
	s.examined, isExamined = c.restoreSpans(saved.Examined)
	if !isCovered || !isExamined || s.positions < 0 || len(saved.Changes) != len(s.calls) || len(saved.Doubts) != len(s.calls) {
		return s, false
	}
	// free is the first position that a call may have. An indel may follow a SNP at its own.
	free := 0
	for i, start := range saved.Starts {
		ref, alt, _ := strings.Cut(saved.Changes[i], ">")
		isSpelled := min(len(ref), len(alt)) == 1 && ref != alt && strings.Trim(alt, "ACGT") == "" && strings.Trim(ref, "ACGT") == ""
		followsItsSNP := i > 0 && s.calls[i-1].isSNP() && start == free-1 && len(ref) != len(alt)
		if !isSpelled || start < free && !followsItsSNP || start > c.ref.Len()-len(ref) || saved.Doubts[i]>>doubtBits != 0 ||
			string(c.ref.AppendLetters(nil, start, start+len(ref))) != ref {
			return s, false
		}
		s.calls[i], free = newCall(start, align.Doubts(saved.Doubts[i]), c.alleleOf(change{ref, alt})), start+len(ref)
	}
	return s, true
}

func (c *Collection) restoreSpans(saved [][2]int) (spans []span, isValid bool) {
	done := 0
	for _, bounds := range saved {
		if bounds[0] < done || bounds[1] <= bounds[0] || bounds[1] > c.ref.Len() {
			return nil, false
		}
		spans, done = append(spans, span{bounds[0], bounds[1]}), bounds[1]
	}
	return spans, true
}
