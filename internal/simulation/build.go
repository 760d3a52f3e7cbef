package simulation

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/vegasim/vegasim/internal/input/spec"
	"github.com/vegasim/vegasim/internal/simulation/memory"
	"github.com/vegasim/vegasim/internal/simulation/traffic"
	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/tcp"
	"github.com/vegasim/vegasim/topology"
	"github.com/vegasim/vegasim/traces"
)

// An experiment is a description built and ready to run.
type experiment struct {
	*spec.Scenario
	sim      *sim.Simulator
	network  *topology.Network
	arcs     []*topology.Link
	groups   []*traces.Group
	circuits [][]*topology.Circuit // by group and member, if there are events
	memory   memory.Guard
	flows    int // built so far
}

func build(d *spec.Scenario, observer topology.Observer) (e *experiment, err error) {
	e = &experiment{Scenario: d, sim: sim.New(d.Seed)}
	config := topology.Config{PacketSize: d.PacketSize, Observer: observer}
	for _, l := range d.Links {
		duplex := topology.Duplex{
			Name: l.Name, From: d.Nodes[l.From], To: d.Nodes[l.To], Rate: l.Rate, Delay: l.Delay,
			Queue: l.Queue.Config, ReverseQueue: l.ReverseQueue.Config, Loss: l.Loss, ReverseLoss: l.ReverseLoss,
			ReverseRate: l.ReverseRate, ReverseDelay: l.ReverseDelay,
		}
		if l.Trace != nil {
			duplex.Capacity = l.Trace.Follow()
		}
		config.Links = append(config.Links, duplex)
	}
	if e.network, err = topology.New(e.sim, config); err != nil {
		return nil, err
	}
	e.arcs = e.network.Links()
	for i := range d.Groups {
		if err := e.addGroup(&d.Groups[i]); err != nil {
			return nil, err
		}
	}
	// Changes are planned first, so that they precede a flow that starts at their time.
	for _, event := range d.Events {
		if err := e.plan(event); err != nil {
			return nil, err
		}
	}
	for i := range d.Groups {
		e.schedule(&d.Groups[i], e.groups[i].Flows)
	}
	return e, CheckMemory(d, false)
}

// checkMemory counts one more flow of g, and stops before the flows use up the memory.
func (e *experiment) checkMemory(g *spec.Group) error {
	const flowsPerCheck = 256
	if e.flows++; e.flows%flowsPerCheck != 0 {
		return nil
	}
	if err := e.memory.Check(0); err != nil {
		return fmt.Errorf("%w; %d flows fit, and the group %q has more: give the run more memory, or lower the counts", err, e.flows, g.Name)
	}
	return nil
}

// CheckMemory refuses a run whose summary would not fit in memory at its end, or not
// as JSON if that is wanted.
func CheckMemory(d *spec.Scenario, asJSON bool) error {
	// Bytes at the peak for one flow, group or link in one window, or in the totals.
	const summaryBytes, jsonBytes = 120, 1400
	each := 2*len(d.Links) + len(d.Groups)
	for _, g := range d.Groups {
		each += g.Count
	}
	bytes := int64(summaryBytes)
	if asJSON {
		bytes += jsonBytes
	}
	if err := memory.Require(bytes * int64(each) * int64(len(d.Windows)+1)); err != nil {
		return fmt.Errorf("%w; that is for the results of %d flows, groups and link directions in each window: "+
			"give the run more memory, or use fewer flows or windows", err, each)
	}
	return nil
}

func (e *experiment) names(nodes []int) (names []string) {
	for _, node := range nodes {
		names = append(names, e.Nodes[node])
	}
	return names
}

func (e *experiment) addGroup(g *spec.Group) error {
	route := topology.Route{From: e.Nodes[g.From], To: e.Nodes[g.To], Via: e.names(g.Via)}
	group := &traces.Group{Name: g.Name, PacketSize: g.PacketSize}
	shared, transfers := &traffic.Group{Name: g.Name, Narrowest: e.Narrowest(g)}, e.newTransferLog(g, group)
	group.Flows = make([]traces.Flow, 0, g.Count)
	var circuits []*topology.Circuit
	for i := range g.Count {
		if err := e.checkMemory(g); err != nil {
			return err
		}
		name := g.Name + "." + strconv.Itoa(i)
		route.Hash = e.RouteKey(name)
		if g.Access != nil {
			route.Access = topology.Access{Rate: g.Access.Rate, Delay: g.AccessDelayOf(i)}
		}
		circuit, err := e.network.Connect(name, route)
		if err != nil {
			return err
		}
		group.MeasureDelays(circuit)
		source, err := g.Traffic.Config.New(traffic.Flow{
			Sim: e.sim, Out: circuit.Out(), Back: circuit.Back(), Completed: transfers.add(), Group: shared,
			TCP: tcp.Config{Name: name, PacketSize: g.PacketSize, Algorithm: g.TCP.Algorithm, Options: g.TCP.Options},
		})
		if err != nil {
			return err
		}
		if group.Flows = append(group.Flows, source); len(e.Events) > 0 {
			circuits = append(circuits, circuit)
		}
	}
	e.groups, e.circuits = append(e.groups, group), append(e.circuits, circuits)
	return nil
}

func (e *experiment) schedule(g *spec.Group, flows []traces.Flow) {
	for i, flow := range flows {
		source, start := flow.(traffic.Source), g.StartOf(i)
		if start >= g.Stop {
			break
		}
		if start >= e.Duration {
			continue
		}
		e.sim.At(start, source.Start)
		if g.Stop < e.Duration {
			e.sim.At(g.Stop, source.Stop)
		}
	}
}

func (e *experiment) plan(event spec.Event) (err error) {
	switch event.Action {
	case spec.LinkDown, spec.LinkUp:
		return e.network.SetUp(event.At, event.Link, event.Action == spec.LinkUp)
	case spec.SetRate, spec.SetDelay:
		for _, arc := range event.Arcs() {
			if event.Action == spec.SetRate {
				err = errors.Join(err, e.arcs[arc].SetRate(event.At, event.Rate))
			} else {
				err = errors.Join(err, e.arcs[arc].SetDelay(event.At, event.Delay))
			}
		}
		return err
	}
	circuits := e.circuits[event.Group]
	if event.Member >= 0 {
		circuits = circuits[event.Member : event.Member+1]
	}
	for _, c := range circuits {
		err = errors.Join(err, e.network.Reroute(event.At, c, e.names(event.Via)...))
	}
	return err
}
