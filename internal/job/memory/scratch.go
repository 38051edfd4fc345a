package memory

// scratchSlack makes a scratch array one part in so many longer than it must be, so that
// tasks of slowly rising size seldom need another.
const scratchSlack = 8

// Scratch is an array for each worker, which grows with the tasks that the worker meets.
type Scratch[T Number] struct {
	arrays   [][]T
	releases []func()
	kept     int
	// mayPad says that the plan had a huge page to spare for each worker.
	mayPad bool
}

// WorkerArrays states the scratch of so many workers. total is the most that tasks which run
// side by side can ask for together. An array of more than kept elements is given back once
// a task needs less than half of it.
func WorkerArrays[T Number](p *Plan, workers, total, kept int) *Scratch[T] {
	s := &Scratch[T]{arrays: make([][]T, workers), releases: make([]func(), workers), kept: kept}
	p.bytes += SizeOf[T](total + total/scratchSlack)
	allowPadding := func(spare int64) (took int64) {
		s.mayPad = spare >= int64(workers)*hugePage
		if !s.mayPad {
			return 0
		}
		return int64(workers) * hugePage
	}
	p.arrays = append(p.arrays, statedArray{allocate: allowPadding, free: s.free})
	return s
}

// For returns a worker's array, with n elements of any value.
func (s *Scratch[T]) For(worker, n int) []T {
	own := s.arrays[worker]
	isOversized := len(own) > max(2*n, s.kept) && (!s.mayPad || SizeOf[T](len(own)) > hugePage)
	if len(own) < n || isOversized {
		s.release(worker)
		length := n + n/scratchSlack
		if s.mayPad {
			length += int(padding(SizeOf[T](length)) / SizeOf[T](1))
		}
		s.arrays[worker], s.releases[worker] = allocate[T](length, 0)
	}
	return s.arrays[worker][:n]
}

func (s *Scratch[T]) release(worker int) {
	if s.releases[worker] != nil {
		s.releases[worker]()
	}
	s.arrays[worker], s.releases[worker] = nil, nil
}

func (s *Scratch[T]) free() {
	for worker := range s.arrays {
		s.release(worker)
	}
}
