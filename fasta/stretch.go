package fasta

// offerStretch lets the owner of a plain.File take the plain lines that come next, and counts them as
// read. It is called between two chunks, so that the letters stay in order.
func (r *Reader) offerStretch() error {
	file := r.plainFile
	if file == nil || file.Take == nil || r.length-r.offeredAt < file.LeadIn || r.in.err != nil {
		return nil
	}
	taken, err := file.Skip(len(r.in.unread))
	if taken.Bytes > 0 {
		r.in.unread, r.in.atLineStart = nil, taken.EndsLine
		r.in.line += taken.Lines
		r.length += taken.Letters
	}
	r.offeredAt = r.length
	return err
}
