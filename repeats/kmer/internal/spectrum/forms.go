package spectrum

// At each place of the genome, the sets fall into groups that have the same k-mer: aaab, aabb, aabc
// and so on. A group of i sets adds one k-mer to the peak at i times the coverage. Where the genome has
// a place twice, the largest groups of both have the same k-mer, and add one to the peak of their sum.

// A form is the sizes of the groups, the largest first.
type form []int

// formsOf returns all forms of so many sets whose groups have at most largest. The first is all alike.
func formsOf(sets, largest int) (forms []form) {
	if sets == 0 {
		return []form{nil}
	}
	for first := min(sets, largest); first > 0; first-- {
		for _, rest := range formsOf(sets-first, first) {
			forms = append(forms, append(form{first}, rest...))
		}
	}
	return forms
}

// areas returns what one place of this form adds to the peaks. twins has the shares of the places
// by their largest group.
func (f form) areas(duplicated float64, twins *peaks) (areas peaks) {
	areas[f[0]] = 1 - duplicated
	for size, share := range twins[:MaxPloidy+1] {
		areas[f[0]+size] += duplicated * share
	}
	for _, size := range f[1:] {
		areas[size] += 1 + duplicated
	}
	return areas
}

// leastAlike returns the least share of places at which all sets agree. At k = 21 that is a heterozygosity
// of 10% for a diploid, and of 14% for more sets. Without a bound, a lone peak could be read as a genome
// whose sets have nothing in common.
func leastAlike(ploidy int) float64 {
	if ploidy <= 2 {
		return 0.1
	}
	return 0.04
}

// A mixture is how many places have each form, beside a share of them that is all alike.
type mixture struct {
	forms  []form
	places []float64
	alike  float64
}

func newMixture(ploidy int) *mixture {
	forms := formsOf(ploidy, ploidy)
	m := &mixture{forms, make([]float64, len(forms)), leastAlike(ploidy)}
	m.places[0] = 1
	return m
}

func (m *mixture) total() (places float64) {
	for _, n := range m.places {
		places += n
	}
	return places
}

// columns returns what one place of each form adds to the peaks.
func (m *mixture) columns(duplicated float64) []peaks {
	var twins peaks
	twins[m.forms[0][0]] = m.alike
	total := m.total()
	for i, f := range m.forms {
		twins[f[0]] += (1 - m.alike) * m.places[i] / max(total, 1e-9)
	}
	alike := m.forms[0].areas(duplicated, &twins)
	columns := make([]peaks, len(m.forms))
	for i, f := range m.forms {
		own := f.areas(duplicated, &twins)
		columns[i].add(m.alike, &alike)
		columns[i].add(1-m.alike, &own)
	}
	return columns
}

// fit sets the places to those that leave the least squares, and returns the areas of their peaks. The
// areas are linear in the places but for their twins, so it is a few rounds of non-negative least
// squares, each by coordinate descent from where the last one ended.
func (m *mixture) fit(duplicated float64, sums *normalEquations) (areas peaks) {
	const rounds, sweeps = 4, 12
	for range rounds {
		columns := m.columns(duplicated)
		// pulls has the change in the residuals' sums for one more place of each form.
		pulls, residuals := make([]peaks, len(columns)), sums.withData
		for i := range columns {
			pulls[i] = sums.times(&columns[i])
			residuals.add(-m.places[i], &pulls[i])
		}
		for range sweeps {
			for i := range columns {
				step := max(columns[i].dot(&residuals)/max(columns[i].dot(&pulls[i]), 1e-9), -m.places[i])
				m.places[i] += step
				residuals.add(-step, &pulls[i])
			}
		}
	}
	for i, column := range m.columns(duplicated) {
		areas.add(m.places[i], &column)
	}
	return areas
}

func (p *peaks) add(factor float64, other *peaks) {
	for i := range p {
		p[i] += factor * other[i]
	}
}

func (p *peaks) dot(other *peaks) (sum float64) {
	for i := range p {
		sum += p[i] * other[i]
	}
	return sum
}
