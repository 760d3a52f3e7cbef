//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// A cost is what a whole process used, and the data packets that it delivered.
type cost struct {
	seconds   float64 // of CPU, user and system, over all threads
	wall      float64 // seconds
	megabytes float64 // resident, at the peak
	packets   float64
}

func (c cost) perPacket() float64 { return c.seconds / c.packets }

const traceFile = "packets.tr"

// longEnough is the CPU time, in seconds, after which a command is not run again.
const longEnough = 5

// pair runs two commands in turns, so that both meet the same noise, and returns
// each one's median run. A command that is nil is left out.
func (b *bench) pair(first, second []string) (a, z cost, err error) {
	var runs [2][]cost
	var spent [2]float64
	for range b.repeat {
		for i, command := range [][]string{first, second} {
			if command == nil || spent[i] >= longEnough {
				continue
			}
			c, err := b.measure(command)
			if err != nil {
				return a, z, err
			}
			runs[i], spent[i] = append(runs[i], c), spent[i]+c.seconds
		}
	}
	return median(runs[0]), median(runs[1]), nil
}

func median(runs []cost) cost {
	if len(runs) == 0 {
		return cost{}
	}
	slices.SortFunc(runs, func(a, b cost) int { return int(1e6 * (a.seconds - b.seconds)) })
	return runs[len(runs)/2]
}

func (b *bench) measure(command []string) (cost, error) {
	out, c, err := b.execute(command)
	// Each program writes a new trace: to replace a large file costs the file system as much again.
	if err = errors.Join(err, os.RemoveAll(filepath.Join(b.dir, traceFile))); err != nil {
		return c, err
	}
	var summary struct{ Flows []struct{ Acked float64 } }
	if err := json.Unmarshal(out, &summary); err != nil {
		return c, fmt.Errorf("the output of %q: %w", command, err)
	}
	for _, flow := range summary.Flows {
		c.packets += flow.Acked
	}
	return c, nil
}

// A child's peak memory counts that of its parent at the start. So each command is
// started by a fresh copy of this program, which appends the cost to its standard error.
const asParent = "-as-parent"

func (b *bench) execute(command []string) (out []byte, c cost, err error) {
	self, err := os.Executable()
	if err != nil {
		return nil, c, err
	}
	var stderr bytes.Buffer
	process := exec.Command(self, append([]string{asParent}, command...)...)
	process.Dir, process.Stderr = b.dir, &stderr
	if out, err = process.Output(); err == nil {
		last := stderr.Bytes()[bytes.LastIndexByte(stderr.Bytes(), '\n')+1:]
		_, err = fmt.Sscan(string(last), &c.seconds, &c.wall, &c.megabytes)
	}
	if err != nil {
		return nil, c, fmt.Errorf("%q: %w\n%s", command, err, &stderr)
	}
	return out, c, nil
}

func runAsParent(command []string) error {
	process := exec.Command(command[0], command[1:]...)
	process.Stdout, process.Stderr = os.Stdout, os.Stderr
	began := time.Now()
	if err := process.Run(); err != nil {
		return err
	}
	state := process.ProcessState
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	_, err := fmt.Fprint(os.Stderr, "\n", (state.UserTime() + state.SystemTime()).Seconds(), time.Since(began).Seconds(), peak/1e6)
	return err
}
