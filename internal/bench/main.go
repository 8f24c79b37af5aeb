// Bench measures t4fax side by side with other codecs, and prints the tables of
// the docs.
//
//	go run ./internal/bench [codec] [process] [scan] [scale] [damage]
//
// With no argument it runs every part. It needs Linux and the packages that
// .ci/install-peers installs, which include the eight CCITT test pages.
package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/t4fax/t4fax/internal/pnm"
	"github.com/t4fax/t4fax/t4"
)

var parts = []struct {
	name string
	run  func(*bench)
}{
	{"codec", (*bench).codec},
	{"process", (*bench).process},
	{"scan", (*bench).scan},
	{"scale", (*bench).scale},
	{"damage", (*bench).damage},
}

// A bench works in a temporary directory that holds the command and the CCITT
// pages, as 1.pbm to 8.pbm.
type bench struct {
	root  string // of the module
	pages []*t4.Image
}

func main() {
	log.SetFlags(0)
	chosen := os.Args[1:]
	b := &bench{root: strings.TrimSpace(string(output(nil, "go", "list", "-m", "-f", "{{.Dir}}")))}
	dir := must(os.MkdirTemp("", "t4fax-bench"))
	defer os.RemoveAll(dir)
	output(nil, "go", "build", "-C", b.root, "-o", filepath.Join(dir, "t4fax"), "./cmd/t4fax")
	check(os.Chdir(dir))
	for i := 1; i <= 8; i++ {
		page := parsePBM(output(nil, "jbgtopbm", fmt.Sprintf("/usr/share/jbigkit-testdata/ccitt%d.jbg", i)))
		page.Resolution = t4.Fine
		save(fmt.Sprint(i, ".pbm"), pbm(page))
		b.pages = append(b.pages, page)
	}
	ran := false
	for _, part := range parts {
		if len(chosen) == 0 || slices.Contains(chosen, part.name) {
			fmt.Printf("\n## %s\n", part.name)
			part.run(b)
			ran = true
		}
	}
	if !ran {
		log.Panicf("no part is called %q", chosen)
	}
}

func check(err error) {
	if err != nil {
		log.Panic(err) // not Fatal, so that the directory is removed
	}
}

func must[T any](v T, err error) T {
	check(err)
	return v
}

func save(name string, data []byte) { check(os.WriteFile(name, data, 0o666)) }

func fileSize(name string) int64 { return must(os.Stat(name)).Size() }

func pbm(m *t4.Image) []byte {
	var file bytes.Buffer
	check(pnm.Write(&file, m))
	return file.Bytes()
}

func parsePBM(file []byte) *t4.Image {
	return must(pnm.NewReader(bytes.NewReader(file), int64(len(file)), t4.Limits{}).Next()).(*t4.Image)
}

func output(stdin []byte, program string, args ...string) []byte {
	var stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(stdin), &stderr
	out, err := cmd.Output()
	if err != nil {
		log.Panicf("%s %q: %v\n%s", program, args, err, &stderr)
	}
	return out
}

// pipeline runs commands, whose words have no spaces, as a shell would, but
// without the time that a shell takes. The last one's output goes to a file, if
// one is named.
func pipeline(file string, commands ...string) {
	var cmds []*exec.Cmd
	for i, command := range commands {
		words := strings.Fields(command)
		cmds = append(cmds, exec.Command(words[0], words[1:]...))
		if i > 0 {
			cmds[i].Stdin = must(cmds[i-1].StdoutPipe())
		}
	}
	if file != "" {
		out := must(os.Create(file))
		defer out.Close()
		cmds[len(cmds)-1].Stdout = out
	}
	for _, cmd := range cmds {
		check(cmd.Start())
	}
	for _, cmd := range slices.Backward(cmds) {
		if err := cmd.Wait(); err != nil {
			log.Panicf("%v: %v", cmd, err)
		}
	}
}

// peakMB returns the most memory that a command holds. GNU time measures it,
// because a child of this process would count the parent's memory too.
func peakMB(command string) float64 {
	pipeline("", "time -f %M -o peak.txt "+command)
	return must(strconv.ParseFloat(strings.TrimSpace(string(must(os.ReadFile("peak.txt")))), 64)) * 1024 / 1e6
}

// race runs each job in turn, so many times, and returns their sorted times in
// milliseconds. Taking turns spreads the machine's moods over all of them.
func race(rounds int, jobs ...func()) [][]float64 {
	times := make([][]float64, len(jobs))
	for range rounds {
		for i, job := range jobs {
			start := time.Now()
			job()
			times[i] = append(times[i], time.Since(start).Seconds()*1000)
		}
	}
	for _, t := range times {
		slices.Sort(t)
	}
	return times
}

func median(sorted []float64) float64 { return sorted[len(sorted)/2] }

func heading(columns ...string) {
	fmt.Printf("\n| %s |\n|---%s|\n", strings.Join(columns, " | "), strings.Repeat("|--:", len(columns)-1))
}
