package cli

import (
	"cmp"
	"io"

	"github.com/sufseq/sufseq/internal/job/memory"
	"github.com/sufseq/sufseq/internal/job/spill"
)

// heldInMemory is the most output that is held back without a temporary file.
const heldInMemory = 1 << 20

// holdingOutput lets what run prints reach standard output only if it succeeds. The file of -o needs no
// such help.
func (s *session) holdingOutput(run func() error) error {
	if err := memory.Allowance(2 * heldInMemory).Take(s.ctx); err != nil {
		return err
	}
	if s.file != nil || s.isDryRun {
		return run()
	}
	out, held := s.out.Writer, &heldOutput{dir: s.tempDir}
	defer func() { held.file.Close() }()
	s.out.Writer = held
	if err := run(); err != nil {
		return err
	}
	if _, err := out.Write(held.first); err != nil || held.file == nil {
		return err
	}
	flushErr := held.file.Flush()
	_, err := io.CopyBuffer(out, held.file.Part(0, held.file.Size()), held.first[:cap(held.first)])
	return cmp.Or(flushErr, err)
}

// heldOutput has its first bytes in memory, and any others in a file.
type heldOutput struct {
	dir   string
	first []byte
	file  *spill.File
}

func (h *heldOutput) Write(b []byte) (_ int, err error) {
	if h.file == nil && len(h.first) < heldInMemory {
		h.first = append(h.first, b...)
		return len(b), nil
	}
	if h.file == nil {
		if h.file, err = spill.NewFile(h.dir); err != nil {
			return 0, err
		}
	}
	return len(b), h.file.Append(b)
}
