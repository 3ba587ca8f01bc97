// Usage: go run scanner.go PASSES FILE
//
// Prints go/scanner's count of tokens, and the seconds of its best pass.
package main

import (
	"fmt"
	"go/scanner"
	"go/token"
	"log"
	"math"
	"os"
	"strconv"
	"time"
)

// It is global so that no work can be optimised away.
var sum int

func scan(text []byte) (tokens int) {
	var lexer scanner.Scanner
	lexer.Init(token.NewFileSet().AddFile("", -1, len(text)), text, nil, 0)
	for place, kind, literal := lexer.Scan(); kind != token.EOF; place, kind, literal = lexer.Scan() {
		tokens++
		sum += int(kind) + int(place) + len(literal)
	}
	return tokens
}

func main() {
	passes, err := strconv.Atoi(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	text, err := os.ReadFile(os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	tokens, best := 0, math.Inf(1)
	for pass := 0; pass < passes; pass++ {
		start := time.Now()
		tokens = scan(text)
		best = math.Min(best, time.Since(start).Seconds())
	}
	fmt.Println(tokens, best)
}
