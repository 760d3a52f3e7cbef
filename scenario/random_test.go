package scenario_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A dice writes random valid scenarios over every type and event. With round
// set, all times and rates are round numbers, so that events often tie.
type dice struct {
	*rand.Rand
	round bool
	crowd int // multiplies the rates, the flows and the queues, for batches that are large
}

func (d dice) pick(choices ...string) string { return choices[d.IntN(len(choices))] }

// maybe returns text one time in n.
func (d dice) maybe(n int, format string, args ...any) string {
	if d.IntN(n) > 0 {
		return ""
	}
	return fmt.Sprintf(format, args...)
}

func (d dice) number(least, most int, unit string) string {
	if d.round {
		return fmt.Sprint(least+d.IntN(most-least+1), unit)
	}
	return fmt.Sprintf("%.4f%s", float64(least)+d.Float64()*float64(most-least), unit)
}

func (d dice) rate() string {
	if d.round {
		return fmt.Sprint(d.crowd*[]int{2, 4, 8, 8, 16}[d.IntN(5)], "Mbps")
	}
	return d.number(d.crowd, 16*d.crowd, "Mbps")
}

func (d dice) queue() string {
	limit := "limit: " + d.pick(fmt.Sprint(d.IntN(30)), fmt.Sprint(d.IntN(30*d.crowd)), d.number(1, 30, "ms"), d.number(1, 30, "kB"))
	switch d.IntN(15) {
	case 0:
		return fmt.Sprintf("{type: red, %s, min_th: 2, max_th: 9, weight: 0.05, ecn: %s, wait: %s, gentle: %s, byte_mode: %s, adaptive: %s}",
			limit, d.flag(), d.flag(), d.flag(), d.flag(), d.flag())
	case 1:
		return fmt.Sprintf("{type: rem, %s, phi: 1.1, gamma: 0.02, interval: 1ms, ecn: %s}", limit, d.flag())
	case 2:
		return fmt.Sprintf("{type: virtual-queue, %s, phi: 1.01}", limit)
	case 3:
		return fmt.Sprintf("{type: drr, %s%s}", limit, d.maybe(2, ", quantum: 300B"))
	case 4:
		return "droptail"
	case 5:
		return fmt.Sprintf("{type: step, %s, threshold: %d}", limit, 1+d.IntN(10))
	case 6:
		return fmt.Sprintf("{type: codel, %s, target: 2ms, interval: %s, ecn: %s}", limit, d.number(1, 40, "ms"), d.flag())
	case 7:
		return fmt.Sprintf("{type: fq-codel, %s, interval: %s, ecn: %s%s%s}", limit, d.number(1, 40, "ms"), d.flag(),
			d.maybe(2, ", quantum: 300B"), d.maybe(2, ", queues: 3"))
	case 8:
		return fmt.Sprintf("{type: pie, %s, target: 3ms, interval: 2ms, alpha: 4, max_burst: %s, ecn: %s}", limit, d.number(0, 20, "ms"), d.flag())
	case 9:
		return fmt.Sprintf("{type: pi, %s, target: 4, a: 0.011, b: 0.01, frequency: 1000, ecn: %s}", limit, d.flag())
	case 10:
		return fmt.Sprintf("{type: avq, limit: %d, alpha: %s, ecn: %s}", 1+d.IntN(30), d.pick("0.15", "100"), d.flag())
	}
	return fmt.Sprintf("{type: droptail, %s}", limit)
}

func (d dice) flag() string { return d.pick("true", "false") }

func (d dice) tcp() string {
	family := d.maybe(3, ", price: %s, phi: 1.1", d.pick("marks", "both")) + d.maybe(3, ", reroute_fix: true") + d.maybe(6, ", base_rtt: 15ms")
	recovery := d.maybe(4, ", recovery: sack")
	kind := d.pick("tahoe", "reno", "newreno", "sack",
		"vegas, round_diff: "+d.flag()+family, "vegas, alpha: 0.2/ms"+family,
		"stabilized-vegas, alpha: 4"+family, "proportional-vegas, alpha: 3"+family,
		"scalable-control, max_rate: 20Mbps, phi: 1.01",
		"sack, recovery: rack", "cubic"+recovery, "bbr"+recovery, "bbr, version: 3"+recovery, "dctcp"+recovery, "fast, alpha: 5"+recovery)
	return fmt.Sprintf("{type: %s, handshake: %s, limited_transmit: %s, ecn: %s%s%s%s%s%s}", kind, d.flag(), d.flag(), d.flag(),
		d.maybe(4, ", max_window: %d", 1+d.IntN(30)), d.maybe(4, ", initial_window: %d", 1+d.IntN(10)),
		d.maybe(5, ", delayed_ack: %s", d.number(1, 40, "ms")), d.maybe(6, ", pacing: true"), d.maybe(6, ", jitter: 1ms"))
}

func (d dice) traffic() string {
	if d.IntN(8) == 0 {
		return fmt.Sprintf("traffic: {type: %s, rate: %s}", d.pick("cbr", "poisson"), d.number(1, 4, "Mbps"))
	}
	return "tcp: " + d.tcp() + ", traffic: " + d.pick("bulk", "bulk", "bulk",
		fmt.Sprintf("{type: transfer, packets: %d}", 1+d.IntN(300)),
		"{type: onoff, size: {exponential: 20kB}, idle: "+d.pick("0", "10ms", "{pareto: 30ms, shape: 1.5}")+"}",
		fmt.Sprintf("{type: arrivals, %s, size: %s}", d.pick("load: 0.3", "load: 1.1", "rate: 50/s"),
			d.pick("3kB", "{uniform: [1, 40kB]}", "{cdf: [[2kB, 0.6], [20kB, 0.9], [200kB, 1]]}")),
		"{type: web, size: {pareto: 12kB, shape: 1.2}, idle: {exponential: 20ms}}")
}

// pace returns the rates and delays of a link, and the changes that events may make to them.
func (d dice) pace(delay string) (keys string, changes []string) {
	rate, rates := d.rate(), []string{d.rate(), d.rate(), "0"}
	changes = []string{"rate: " + d.pick(rates...), "delay: " + d.number(0, 30, "ms")}
	switch d.IntN(8) {
	case 0:
		rate, changes = "{trace: "+d.pick("testdata/opportunities.txt", "testdata/rates.csv")+"}", changes[1:]
		fallthrough
	case 1:
		keys, changes = ", reverse_rate: "+d.rate(), append(changes, "reverse_rate: "+d.pick(rates...))
	case 2:
		keys, changes = ", reverse_delay: "+d.number(0, 5, "ms"), append(changes, "reverse_delay: "+d.number(0, 30, "ms"))
	}
	return "rate: " + rate + ", delay: " + delay + keys, changes
}

// scenario is a ring of routers, so that there is a second route, or at times a chain.
func (d dice) scenario() string {
	var text strings.Builder
	add := func(format string, args ...any) { fmt.Fprintf(&text, format+"\n", args...) }
	routers, groups := 3+d.IntN(3), 1+d.IntN(5)
	ecmp := d.maybe(4, "routing: ecmp\n")
	add("duration: 2s\nseed: %d\nsample: %s\n%slinks:", d.IntN(100), d.number(5, 50, "ms"), ecmp)
	// Short links run on the clock, and long ones in batches.
	delays := [][2]int{{0, 5}, {0, 15}, {8, 15}, {8, 15}}[d.IntN(4)]
	changes, delay := make([][]string, routers), d.number(delays[0], delays[1], "ms")
	chain := ecmp == "" && d.IntN(4) == 0
	if ecmp != "" { // each link has a twin, and all have one delay
		changes = make([][]string, 2*routers)
	}
	for i := range changes {
		if ecmp == "" {
			delay = d.number(delays[0], delays[1], "ms")
		}
		if i == routers-1 && chain {
			changes = changes[:i]
			break
		}
		var pace string
		pace, changes[i] = d.pace(delay)
		add("  - {name: l%d, from: r%d, to: r%d, %s, queue: %s%s%s}", i, i%routers, (i+1)%routers, pace,
			d.queue(), d.maybe(3, ", reverse_queue: %s", d.queue()), d.maybe(6, ", loss: 0.02, reverse_loss: 0.01"))
	}
	add("flows:")
	allAccess := d.IntN(3) > 0 // batches need that
	for i := range groups {
		from := d.IntN(routers)
		access := fmt.Sprintf("access: {rate: %s, delay: %s}, ", d.pick(d.rate(), "80Mbps"), d.number(0, 3, "ms"))
		access = d.pick(access, access, access, "access: 80Mbps, rtt: {uniform: [250ms, 270ms]}, ")
		if !allAccess {
			access = d.pick(access, "")
		}
		start := d.maybe(4, "packet_size: %s, ", d.pick("200B", "1500B")) + "start: " + d.pick(d.number(0, 20, "ms"), "{uniform: [0s, 20ms]}")
		add("  - {name: g%d, count: %d, from: r%d, to: r%d, %s%s, stagger: %s, %s%s%s}", i, 1+d.IntN(3)*(1+d.IntN(d.crowd*d.crowd)), from, (from+1+d.IntN(routers-1))%routers,
			access, start, d.number(0, 2, "ms"), d.maybe(5, "stop: %s, ", d.number(500, 1900, "ms")),
			d.maybe(6, "via: [r%d], ", d.IntN(routers)), d.traffic())
	}
	if d.IntN(2) == 0 {
		add("events:")
		for range 1 + d.IntN(6) {
			i := d.IntN(len(changes))
			link := fmt.Sprintf("link: l%d, ", i)
			add("  - {at: %s, %s}", d.number(0, 1900, "ms"), d.pick(link+"state: down", link+"state: up", link+d.pick(changes[i]...),
				link+d.pick(changes[i]...), fmt.Sprintf("flow: g%d, via: [r%d]", d.IntN(groups), d.IntN(routers))))
			if change := changes[i][0]; change == "rate: 0" {
				add("  - {at: %s, %srate: %s}", d.number(0, 1900, "ms"), link, d.rate())
			}
		}
	}
	add("measure:\n  - {from: 0s}\n  - {from: %s, to: %s}", d.number(0, 900, "ms"), d.number(901, 2000, "ms"))
	return text.String()
}
