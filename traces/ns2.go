package traces

import (
	"io"
	"strconv"
	"strings"

	"github.com/vegasim/vegasim/internal/ns2/tracetext"
	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/topology"
)

const (
	traceBuffer   = 1 << 16 // bytes
	linesPerBlock = 1 << 12
)

// An ns2Writer writes ns-2's trace lines, such as
//
//	r 0.04001 2 0 tcp 1000 ------N 0 2.0 3.0 1 5
//
// Their text costs more than the run, so another goroutine makes that of one block of lines
// while the run fills the next. Only the run's own goroutine writes.
type ns2Writer struct {
	out   io.Writer
	links map[string]bool // empty for all

	lines []ns2Line

	// While busy, these belong to the other goroutine, which ends by sending on done.
	handed []ns2Line
	text   []byte
	format ns2Format

	busy      bool
	done      chan struct{}
	work      func()
	spareText []byte
}

// An ns2Line is what a line will say.
type ns2Line struct {
	time     sim.Time
	from, to int32
	packet   ns2Packet
	what     topology.Happening
}

type ns2Packet struct {
	seq, id    int64
	path       int32
	connection uint32 // of a packet that is Multiplexed
	size       uint16
	flags      sim.Flags
}

func newNS2Writer(trace Trace, flows []tracedFlow) *ns2Writer {
	w := &ns2Writer{out: trace.Out, links: setOf(trace.Links), done: make(chan struct{}, 1)}
	w.format = ns2Format{flows: flows, paths: make([]string, 2*len(flows))}
	const usualLine = 64 // bytes
	w.lines, w.handed = make([]ns2Line, 0, linesPerBlock), make([]ns2Line, 0, linesPerBlock)
	w.text, w.spareText = make([]byte, 0, usualLine*linesPerBlock), make([]byte, 0, usualLine*linesPerBlock)
	w.work = func() {
		w.text = w.format.appendLines(w.text, w.handed)
		w.done <- struct{}{}
	}
	return w
}

func (w *ns2Writer) write(now sim.Time, what topology.Happening, link *topology.Link, p *sim.Packet) error {
	if len(w.links) > 0 && !w.links[link.Name()] && !w.links[strings.TrimSuffix(link.Name(), reverse)] {
		return nil
	}
	w.lines = append(w.lines, ns2Line{})
	line, extra := &w.lines[len(w.lines)-1], p.Extra()
	from, to := link.Nodes()
	line.time, line.what, line.from, line.to = now, what, int32(from), int32(to)
	line.packet.seq, line.packet.id, line.packet.path, line.packet.size, line.packet.flags = p.Seq, extra.ID, p.Path, uint16(p.Size()), p.Flags
	if p.Has(sim.Multiplexed) {
		line.packet.connection = extra.Connection
	}
	if len(w.lines) < linesPerBlock {
		return nil
	}
	return w.turn()
}

// turn hands over the lines so far, and writes the block before them.
func (w *ns2Writer) turn() (err error) {
	if w.busy {
		<-w.done
	}
	ready := w.text
	w.text, w.spareText, w.handed, w.lines = w.spareText[:0], ready, w.lines, w.handed[:0]
	if w.busy = len(w.handed) > 0; w.busy {
		go w.work()
	}
	if len(ready) > 0 {
		_, err = w.out.Write(ready)
	}
	return err
}

func (w *ns2Writer) flush() error {
	if err := w.turn(); err != nil {
		return err
	}
	return w.turn()
}

// An ns2Format turns lines into text.
type ns2Format struct {
	flows []tracedFlow
	paths []string // " 0 2.0 3.0 ", by path
}

var eventLetters = [...]byte{topology.Enqueued: '+', topology.Sent: '-', topology.Received: 'r', topology.Dropped: 'd'}

// appendLines copies the time and the packet from the line before, where they are the same.
// A packet that finds its link idle has two lines that differ only in their letter.
func (f *ns2Format) appendLines(text []byte, lines []ns2Line) []byte {
	var time, packet, lastText []byte
	last := &ns2Line{time: -1, packet: ns2Packet{path: -1}}
	for i := range lines {
		line := &lines[i]
		sameTime, samePacket := line.time == last.time, line.packet == last.packet
		if !sameTime {
			time = tracetext.AppendTime(time[:0], line.time)
		}
		if !samePacket {
			packet = f.appendPacket(packet[:0], &line.packet)
		}
		text = append(text, eventLetters[line.what])
		start := len(text)
		if sameTime && samePacket && line.from == last.from && line.to == last.to {
			text = append(text, lastText...)
		} else {
			text = append(append(text, ' '), time...)
			text = tracetext.AppendWhole(append(tracetext.AppendWhole(append(text, ' '), int64(line.from)), ' '), int64(line.to))
			text = append(text, packet...)
		}
		last, lastText = line, text[start:]
	}
	return text
}

func (f *ns2Format) appendPacket(text []byte, p *ns2Packet) []byte {
	text = tracetext.AppendWhole(append(text, p.kind()...), int64(p.size))
	text = tracetext.AppendFlags(append(text, ' '), p.flags)
	text = tracetext.AppendWhole(append(text, f.ends(p)...), p.seq)
	return append(tracetext.AppendWhole(append(text, ' '), p.id), '\n')
}

func (p *ns2Packet) kind() string {
	switch {
	case p.flags&sim.ACK != 0:
		return " ack "
	case p.flags&sim.Datagram == 0:
		return " tcp "
	case p.path%2 == 0:
		return " cbr "
	}
	return " udp " // a web request
}

// ends returns the flow and the two addresses. Connections that share a flow take the ports after
// that of its first, as agents in ns-2 would; the flow's number tells them from another flow's on the same node.
func (f *ns2Format) ends(p *ns2Packet) string {
	if p.connection == 0 && f.paths[p.path] != "" {
		return f.paths[p.path]
	}
	flow := &f.flows[p.path/2]
	address := func(end int32) string {
		return strconv.Itoa([...]int{flow.Source, flow.Sink}[end]) + "." + strconv.Itoa(flow.ports[end]+int(p.connection))
	}
	text := " " + strconv.Itoa(int(p.path/2)) + " " + address(p.path%2) + " " + address(1-p.path%2) + " "
	if p.connection == 0 {
		f.paths[p.path] = text
	}
	return text
}
