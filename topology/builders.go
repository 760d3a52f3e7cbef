package topology

import "strconv"

// Dumbbell returns a network of one link, from r1 to r2, named bottleneck unless
// it has a name. The route crosses it, and gives each flow its own access links.
func Dumbbell(bottleneck Duplex, access Access) ([]Duplex, Route) {
	bottleneck.From, bottleneck.To = "r1", "r2"
	if bottleneck.Name == "" {
		bottleneck.Name = "bottleneck"
	}
	return []Duplex{bottleneck}, Route{From: "r1", To: "r2", Access: access}
}

// Multilink joins links into a chain: the first from r0 to r1, the next from r1
// to r2, and so on.
func Multilink(links ...Duplex) []Duplex {
	chain := make([]Duplex, len(links))
	for i, link := range links {
		link.From, link.To = "r"+strconv.Itoa(i), "r"+strconv.Itoa(i+1)
		chain[i] = link
	}
	return chain
}
