// Vegasim simulates TCP congestion control packet by packet, and holds fluid
// models against the packets. Run "vegasim --help" for its commands.
package main

import "github.com/vegasim/vegasim/cli"

func main() { cli.Main() }
