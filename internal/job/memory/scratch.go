package memory

// scratchSlack makes a scratch array one part in so many longer than it must be, so that
// tasks of slowly rising size seldom need another.
const scratchSlack = 8

// Scratch is an array for each worker, which grows with the tasks that the worker meets.
type Scratch[T Number] struct {
	arrays [][]T
	kept   int
}

// WorkerArrays states the scratch of so many workers. total is the most that tasks which run
// side by side can ask for together. An array of more than kept elements is given back once
// a task needs less than half of it.
func WorkerArrays[T Number](p *Plan, workers, total, kept int) *Scratch[T] {
	s := &Scratch[T]{make([][]T, workers), kept}
	p.bytes += SizeOf[T](total + total/scratchSlack)
	p.arrays = append(p.arrays, statedArray{allocate: func(int64) int64 { return 0 }, free: s.free})
	return s
}

// For returns a worker's array, with n elements of any value.
func (s *Scratch[T]) For(worker, n int) []T {
	if own := s.arrays[worker]; len(own) < n || len(own) > max(2*n, s.kept) {
		release(own)
		s.arrays[worker] = allocate[T](n + n/scratchSlack)
	}
	return s.arrays[worker][:n]
}

func (s *Scratch[T]) free() {
	for _, own := range s.arrays {
		release(own)
	}
	clear(s.arrays)
}
