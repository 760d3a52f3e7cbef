//go:build unix

// Command bench prints the tables of docs/performance.md: vegasim beside a bare loop, beside
// ns-2 and beside itself, and then how it stands to its aims. Arguments choose rows by part of their name.
package main

import (
	"embed"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vegasim/vegasim/internal/input/paths"
)

//go:embed scenarios
var scenarios embed.FS

// A bench runs programs in a folder of its own.
type bench struct {
	vegasim, dir string
	repeat       int
	wanted       []string
	aims         []string // rows of the last table
}

func main() {
	log.SetFlags(0)
	if roles := map[string]func([]string) error{asParent: runAsParent, asBareLoop: runBareLoop}; len(os.Args) > 2 && roles[os.Args[1]] != nil {
		if err := roles[os.Args[1]](os.Args[2:]); err != nil {
			log.Fatal(err)
		}
		return
	}
	var b bench
	flag.StringVar(&b.vegasim, "vegasim", "bin/vegasim", "the program to measure")
	flag.IntVar(&b.repeat, "repeat", 3, "runs of each program that is quick, of which the median counts")
	flag.Parse()
	b.wanted, b.repeat = flag.Args(), max(1, b.repeat)
	if err := b.run(); err != nil {
		log.Fatal("bench: ", err)
	}
}

func (b *bench) run() (err error) {
	b.vegasim = paths.Resolve(b.vegasim)
	if b.dir, err = os.MkdirTemp("", "bench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.dir) }()
	if err := os.CopyFS(b.dir, scenarios); err != nil {
		return err
	}
	for _, table := range []func() error{b.againstBareLoop, b.againstNS2, b.againstItself} {
		if err := table(); err != nil {
			return err
		}
		fmt.Println()
	}
	fmt.Println("| Run | Measure | Figure | Aim | Met |\n|---|---|--:|--:|---|")
	fmt.Print(strings.Join(b.aims, ""))
	return nil
}

// A measure is what an aim is set for.
type measure struct {
	name, format string
	most         bool // the aim is an upper bound
}

var (
	ofBareLoop = measure{"share of the bare loop's speed", "%.0f%%", false}
	timesNS2   = measure{"times as fast as ns-2", "%.1f", false}
	wallNS2    = measure{"times as fast as ns-2, in wall time", "%.1f", false}
	ofDumbbell = measure{"share of bench-dumbbell's speed", "%.0f%%", false}
	peakMemory = measure{"peak memory", "%.0f MB", true}
)

// hold adds a row to the table of aims, unless the aim is 0.
func (b *bench) hold(run string, m measure, figure, aim float64) {
	if aim == 0 {
		return
	}
	met := "no"
	if m.most && figure <= aim || !m.most && figure >= aim {
		met = "yes"
	}
	b.aims = append(b.aims, fmt.Sprintf("| %s | %s | "+m.format+" | "+m.format+" | %s |\n", run, m.name, figure, aim, met))
}

func (b *bench) againstBareLoop() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	fmt.Println("| Scenario | Data packets | vegasim (s) | Packets/s | Bare loop's packets/s | vegasim (MB) |")
	fmt.Println("|---|--:|--:|--:|--:|--:|")
	for _, row := range []struct {
		name, flows, seconds string
		megabytes            float64 // the aim
	}{{"bench-dumbbell", "100", "60", 0}, {"bench-scale", "10000", "2", 150}} {
		if !b.wants(row.name) {
			continue
		}
		bare, ours, err := b.pair([]string{self, asBareLoop, row.flows, row.seconds}, b.ours(row.name))
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %.1f M | %.2f | %.1f M | %.1f M | %.0f |\n", row.name, ours.packets/1e6, ours.seconds,
			1e-6/ours.perPacket(), 1e-6/bare.perPacket(), ours.megabytes)
		b.hold(row.name, ofBareLoop, 100*bare.perPacket()/ours.perPacket(), 50)
		b.hold(row.name, peakMemory, ours.megabytes, row.megabytes)
	}
	return nil
}

func (b *bench) wants(name string) bool {
	return len(b.wanted) == 0 || slices.ContainsFunc(b.wanted, func(part string) bool { return strings.Contains(name, part) })
}

func (b *bench) ours(args ...string) []string {
	return append([]string{b.vegasim, "run", "--json"}, args...)
}

func (b *bench) againstNS2() error {
	fmt.Println("| Scenario | Data packets | ns-2 (s) | vegasim (s) | Times as fast | Packets/s | ns-2 (MB) | vegasim (MB) |")
	fmt.Println("|---|--:|--:|--:|--:|--:|--:|--:|")
	short := []string{"bench-dumbbell", "--set", "duration=3s"}
	for _, row := range []struct {
		name           string
		scenario, both []string // both: flags for the run and the export alike
		aim            float64
	}{
		{"bench-dumbbell", []string{"bench-dumbbell"}, nil, 20},
		{"bench-vegas", []string{"bench-vegas"}, nil, 30},
		{"RED", []string{"scenarios/red.yaml"}, nil, 15},
		{"REM", []string{"scenarios/rem.yaml"}, nil, 15},
		{"three links", []string{"scenarios/multilink.yaml"}, nil, 15},
		{"mixed round trips", []string{"scenarios/mixed-rtt.yaml"}, nil, 0},
		{"two-way", []string{"scenarios/two-way.yaml"}, nil, 15},
		{"SACK, delayed ACKs", []string{"scenarios/sack.yaml"}, nil, 15},
		{"packet trace", short, []string{"--trace", traceFile}, 20},
	} {
		if !b.wants(row.name) {
			continue
		}
		args := slices.Concat(row.scenario, row.both)
		script, _, err := b.execute(append([]string{b.vegasim, "export", "ns2", "--bare"}, args...))
		if err == nil {
			err = os.WriteFile(filepath.Join(b.dir, "peer.tcl"), script, 0o644)
		}
		if err != nil {
			return err
		}
		peer, ours, err := b.pair([]string{"ns", "peer.tcl"}, b.ours(args...))
		if err != nil {
			return err
		}
		fmt.Printf("| %s | %.1f M | %.2f | %.2f | %.1f | %.1f M | %.0f | %.0f |\n", row.name, ours.packets/1e6,
			peer.seconds, ours.seconds, peer.perPacket()/ours.perPacket(), 1e-6/ours.perPacket(), peer.megabytes, ours.megabytes)
		if row.both == nil {
			b.hold(row.name, timesNS2, peer.perPacket()/ours.perPacket(), row.aim)
		} else { // a trace takes a second core
			b.hold(row.name, wallNS2, peer.wall/peer.packets/(ours.wall/ours.packets), row.aim)
		}
	}
	return nil
}

func (b *bench) againstItself() error {
	if err := os.WriteFile(filepath.Join(b.dir, "routers.yaml"), routers(1000), 0o644); err != nil {
		return err
	}
	fmt.Println("| Run | Against | Data packets | CPU (s) | Cost of a packet | MB |")
	fmt.Println("|---|---|--:|--:|--:|--:|")
	for _, row := range variants() {
		if !b.wants(row.name) {
			continue
		}
		var against []string
		if row.base != nil {
			against = b.ours(row.base.args...)
		}
		base, ours, err := b.pair(against, b.ours(row.args...))
		switch {
		case err != nil:
			return err
		case row.base == nil:
			fmt.Printf("| %s | | | %.2f | | %.0f |\n", row.name, ours.seconds, ours.megabytes)
			b.hold(row.name, peakMemory, ours.megabytes, row.aim)
		default:
			fmt.Printf("| %s | %s | %.1f M | %.2f | %.2f × | %.0f |\n", row.name, row.base.name, ours.packets/1e6,
				ours.seconds, ours.perPacket()/base.perPacket(), ours.megabytes)
			b.hold(row.name, ofDumbbell, 100*base.perPacket()/ours.perPacket(), row.aim)
		}
	}
	return nil
}

// A variant is a run that is measured beside another of vegasim's.
type variant struct {
	name string
	base *variant // nil for a run that is measured for its memory
	args []string
	aim  float64 // in percent of the base's speed, or else in MB; 0 for none
}

func variants() []variant {
	set := func(scenario string, settings ...string) []string {
		args := []string{scenario}
		for _, s := range settings {
			args = append(args, "--set", s)
		}
		return args
	}
	named := func(scenario string) *variant { return &variant{name: scenario, args: set(scenario)} }
	stored := func(scenario string) variant {
		return variant{"--out", named(scenario), []string{scenario, "--out", "results", "--force"}, 0}
	}
	const short, wide = "bench-dumbbell", "scenarios/wide.yaml"
	dumbbell, withSACK := named(short), &variant{name: short + " with SACK", args: set(short, "flows.all.tcp=sack")}
	return []variant{
		{"random loss", dumbbell, set(short, "links.bottleneck.loss=0.0001"), 80},
		{"link events", dumbbell, set(short, "events=[{at: 10s, link: bottleneck, rate: 700Mbps}, {at: 20s, link: bottleneck, delay: 9ms}, "+
			"{at: 30s, link: bottleneck, state: down}, {at: 30.1s, link: bottleneck, state: up}]"), 80},
		{"traced link", dumbbell, set("scenarios/traced.yaml"), 80},
		{"CoDel", dumbbell, set(short, "links.bottleneck.queue={type: codel, limit: 1000}"), 80},
		{"plain path", dumbbell, []string{short, "--trace", traceFile, "--trace-to", "1ms"}, 0},
		{"ten times the duration", dumbbell, set(short, "duration=600s"), 0},
		stored(short), stored("bench-vegas"), stored("bench-scale"),
		{"windows of 100,000 packets, SACK", dumbbell, set(wide), 0},
		{"windows of 100,000 packets, NewReno", dumbbell, set(wide, "flows.host.tcp.type=newreno"), 0},
		{"windows of 100,000 packets, CUBIC", dumbbell, set(wide, "flows.host.tcp={type: cubic, hystart: false}"), 0},
		{"windows of 100,000 packets, BBR", dumbbell, set(wide, "flows.host.tcp.type=bbr"), 0},
		{"FQ-CoDel", dumbbell, set(short, "links.bottleneck.queue={type: fq-codel, limit: 1000}"), 0},
		{"CUBIC", withSACK, set(short, "flows.all.tcp=cubic"), 0},
		{"BBR 1", withSACK, set(short, "flows.all.tcp=bbr"), 0},
		{"BBR 3", withSACK, set(short, "flows.all.tcp={type: bbr, version: 3}"), 0},
		{"set up a million flows", nil, set("bench-scale", "flows.all.count=1000000", "duration=1ms"), 1000},
		{"a million flows that all send", nil, set("bench-scale", "flows.all.count=1000000", "flows.all.stagger=0.05us", "duration=200ms"), 1000},
		{"set up 1,000 routers", nil, set("routers.yaml"), 0},
	}
}

// routers returns a ring with chords, in which every router sends to a far one.
func routers(n int) []byte {
	text := []byte("duration: 1ms\nlinks:\n")
	for i := range n {
		for _, step := range []int{1, 37} {
			text = fmt.Appendf(text, "  - {from: r%d, to: r%d, rate: 1Gbps, delay: %dms}\n", i, (i+step)%n, 1+i%7)
		}
	}
	text = append(text, "flows:\n"...)
	for i := range n {
		text = fmt.Appendf(text, "  - {from: r%d, to: r%d, count: 10, access: 1Gbps}\n", i, (i+n/3)%n)
	}
	return text
}
