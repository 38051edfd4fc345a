package spill

// Heap is a binary min-heap. Unlike container/heap it does not box its items.
type Heap[T any] struct {
	// Items[0] is the least.
	Items []T
	Less  func(a, b T) bool
}

// Push adds an item.
func (h *Heap[T]) Push(item T) {
	i := len(h.Items)
	h.Items = append(h.Items, item)
	for ; i > 0 && h.Less(item, h.Items[(i-1)/2]); i = (i - 1) / 2 {
		h.Items[i] = h.Items[(i-1)/2]
	}
	h.Items[i] = item
}

// Pop removes the least item.
func (h *Heap[T]) Pop() {
	last := h.Items[len(h.Items)-1]
	h.Items = h.Items[:len(h.Items)-1]
	if len(h.Items) > 0 {
		h.Replace(last)
	}
}

// Replace puts item in the place of the least one.
func (h *Heap[T]) Replace(item T) {
	i := 0
	for child := 1; child < len(h.Items); child = 2*i + 1 {
		if child+1 < len(h.Items) && h.Less(h.Items[child+1], h.Items[child]) {
			child++
		}
		if !h.Less(h.Items[child], item) {
			break
		}
		h.Items[i], i = h.Items[child], child
	}
	h.Items[i] = item
}
