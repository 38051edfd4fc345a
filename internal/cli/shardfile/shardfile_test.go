package shardfile

import (
	"reflect"
	"strings"
	"testing"

	"github.com/sufseq/sufseq/internal/cli/listfile"
	"github.com/sufseq/sufseq/internal/testkit/harness"
	"github.com/sufseq/sufseq/repeats/kmer"
)

// version1 is spelled by hand. Releases wrote this format, so it must never be rewritten.
const version1 = `#sufseq-shard version=1 shard=2/5 k=21 forward-only=true masked=false windows=60 digest=fedcba9876543210
1 3
4 2
#end
`

func parse(t *testing.T, content string) (kmer.Shard, error) {
	t.Helper()
	list, err := listfile.Read(t.Context(), strings.NewReader(content), "f")
	harness.Must(t, err)
	return Parse(list)
}

func TestVersion1IsReadAndWritten(t *testing.T) {
	t.Parallel()
	want := kmer.Shard{
		Index: 2, Of: 5, K: 21, ForwardOnly: true, Windows: 60, Digest: 0xfedcba9876543210,
		Bins: []kmer.Bin{{Multiplicity: 1, Kmers: 3}, {Multiplicity: 4, Kmers: 2}},
	}
	got, err := parse(t, version1)
	harness.Must(t, err)
	if !reflect.DeepEqual(got, want) {
		t.Errorf("read %+v, want %+v", got, want)
	}
	var written strings.Builder
	harness.Must(t, Write(&written, want))
	if written.String() != version1 {
		t.Errorf("wrote %q, want %q", &written, version1)
	}
}

func TestDamageIsRefused(t *testing.T) {
	t.Parallel()
	for _, damage := range []struct{ from, to, want string }{
		{"version=1", "version=2", "f:1: this is no shard"},
		{"2/5", "6/5", "f:1: this is no shard"},
		{"4 2", "4", "f:3: corrupt or truncated shard"},
		{"4 2", "4 0", "f:3: corrupt or truncated shard"},
		{"#end\n", "", "f: truncated shard"},
		{"#end\n", "#end\n5 1\n", "f:5: more follows the end"},
	} {
		_, err := parse(t, strings.Replace(version1, damage.from, damage.to, 1))
		if err == nil || !strings.HasPrefix(err.Error(), damage.want) {
			t.Errorf("%q for %q: got %v, want %s", damage.to, damage.from, err, damage.want)
		}
	}
}
