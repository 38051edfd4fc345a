package decompress

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/hex"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

const content = ">a\nGATTACA\n"

func written(t *testing.T, text string, open func(io.Writer) (io.WriteCloser, error)) []byte {
	t.Helper()
	var b bytes.Buffer
	w, err := open(&b)
	if err == nil {
		_, err = io.WriteString(w, text)
		err = errors.Join(err, w.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

func gzipped(t *testing.T, text, extra string) []byte {
	return written(t, text, func(b io.Writer) (io.WriteCloser, error) {
		w := gzip.NewWriter(b)
		w.Extra = []byte(extra)
		return w, nil
	})
}

const blockMark = "BC\x02\x00\x00\x00"

func compressed(t *testing.T) map[string][]byte {
	bzipped, _ := hex.DecodeString("425a68393141592653599e6896420000014f00001000012880040020002000220f534f50860048bd347c5dc914e1424279a25908")
	return map[string][]byte{
		"gzip":  gzipped(t, content, ""),
		"bgzip": slices.Concat(gzipped(t, content[:5], blockMark), gzipped(t, content[5:], blockMark), gzipped(t, "", blockMark)),
		"bzip2": bzipped,
		"xz":    written(t, content, func(b io.Writer) (io.WriteCloser, error) { return xz.WriterConfig{BlockSize: 6}.NewWriter(b) }),
		"zstd":  written(t, content, func(b io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(b) }),
	}
}

// unpacked takes a warning for an error.
func unpacked(file []byte) (string, error) {
	r, err := Open(bytes.NewReader(file))
	if err != nil {
		return "", err
	}
	var warning error
	r.Warn = func(message string) { warning = errors.New(message) }
	all, err := io.ReadAll(r)
	return string(all), cmp.Or(err, warning)
}

func TestEachFormatIsReadToItsEnd(t *testing.T) {
	t.Parallel()
	for name, file := range compressed(t) {
		if got, err := unpacked(slices.Concat(file, file)); err != nil || got != content+content {
			t.Errorf("%s, joined to itself: got %q, %v", name, got, err)
		}
		if got, err := unpacked(append(gzipped(t, string(file), ""), 0, 0)); err != nil || got != content {
			t.Errorf("%s, in padded gzip: got %q, %v", name, got, err)
		}
	}
}

func TestEveryCutIsCaught(t *testing.T) {
	t.Parallel()
	for name, file := range compressed(t) {
		for cut := 5; cut < len(file); cut++ {
			if got, err := unpacked(file[:cut]); err == nil || !strings.Contains(err.Error(), "truncated") {
				t.Errorf("%s, cut at %d of %d: got %q, %v", name, cut, len(file), got, err)
			}
		}
	}
}

func TestNoFlipChangesTheContent(t *testing.T) {
	t.Parallel()
	for name, file := range compressed(t) {
		for at := 6; at < len(file); at++ {
			flipped := slices.Clone(file)
			flipped[at] ^= 4
			if got, err := unpacked(flipped); err == nil && got != content {
				t.Errorf("%s, flipped at %d: got %q", name, at, got)
			}
		}
	}
}

func TestBGZFWithoutItsLastBlockIsReadWithAWarning(t *testing.T) {
	t.Parallel()
	if got, err := unpacked(gzipped(t, content, blockMark)); got != content || err == nil || !strings.Contains(err.Error(), "bcl2fastq") {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestPaddingAfterBzip2IsPassedOver(t *testing.T) {
	t.Parallel()
	file, zeros := compressed(t)["bzip2"], make([]byte, 512)
	if got, err := unpacked(slices.Concat(file, zeros, file, zeros)); err != nil || got != content+content {
		t.Errorf("got %q, %v", got, err)
	}
	if got, err := unpacked(slices.Concat(file, zeros, []byte("junk"))); err == nil {
		t.Errorf("with other bytes: got %q", got)
	}
}

func TestAnotherXzFilterIsUnsupported(t *testing.T) {
	t.Parallel()
	file, _ := hex.DecodeString("fd377a585a000004e6d6b44602010400210116000d86351f01000a3e610a474154544143410a0000fc322d27fb97c9840001230bc21bfd091fb6f37d010000000004595a") // From "xz --x86 --lzma2".
	if _, err := unpacked(file); err == nil || !strings.HasPrefix(err.Error(), "unsupported xz file") {
		t.Errorf("got %v", err)
	}
}

func TestEachWindowIsReservedBeforeItIsTaken(t *testing.T) {
	t.Parallel()
	const window = 32 << 20
	long := strings.Repeat(content, 30_000)
	for name, file := range map[string][]byte{
		"zstd, in a later frame": slices.Concat(compressed(t)["zstd"], written(t, long, func(b io.Writer) (io.WriteCloser, error) {
			return zstd.NewWriter(b, zstd.WithWindowSize(window))
		})),
		"xz": written(t, content, func(b io.Writer) (io.WriteCloser, error) { return xz.WriterConfig{DictCap: window}.NewWriter(b) }),
	} {
		tooMuch := errors.New("too much")
		r, err := OpenWithin(bytes.NewReader(file), func(bytes int64) error {
			if bytes >= window {
				return tooMuch
			}
			return nil
		})
		if err == nil {
			_, err = io.ReadAll(r)
		}
		if !errors.Is(err, tooMuch) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
