// Lists go/scanner's tokens of each file, in the terms of examples/go.rs. examples.py has the format.
package main

import (
	"bufio"
	"bytes"
	"fmt"
	"go/scanner"
	"go/token"
	"log"
	"os"
)

type span struct{ start, end int }

type lexeme struct {
	kind token.Token
	span
}

var names = map[token.Token]string{
	token.IDENT:     "Name",
	token.INT:       "Integer",
	token.FLOAT:     "Float",
	token.IMAG:      "Imaginary",
	token.CHAR:      "Rune",
	token.STRING:    "String",
	token.SEMICOLON: "Semicolon",
}

func name(kind token.Token) string {
	if name, found := names[kind]; found {
		return name
	} else if kind.IsKeyword() {
		return "Keyword"
	}
	return "Operator"
}

// The first place of `wanted` from `start` on, or an empty span at the end.
func find(text []byte, start int, wanted string) span {
	if at := bytes.Index(text[start:], []byte(wanted)); at >= 0 {
		return span{start + at, start + at + len(wanted)}
	}
	return span{len(text), len(text)}
}

func scan(text []byte) (lexemes []lexeme, valid bool) {
	var lexer scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(text))
	lexer.Init(file, text, nil, scanner.ScanComments)
	commentAround := map[span]span{}
	for place, kind, literal := lexer.Scan(); kind != token.EOF; place, kind, literal = lexer.Scan() {
		start := file.Offset(place)
		// The literal of a comment or a raw string lacks its carriage returns, so its end is searched.
		switch {
		case kind == token.COMMENT:
			if literal[1] == '*' {
				comment := span{start, find(text, start+2, "*/").end}
				if lineBreak := find(text, start, "\n"); lineBreak.end < comment.end {
					commentAround[lineBreak] = comment
				}
			}
		case kind == token.STRING && literal[0] == '`':
			lexemes = append(lexemes, lexeme{kind, span{start, find(text, start+1, "`").end}})
		case literal == "\n":
			// Before Go 1.20 it stands before the comments that end its line.
			lexemes = append(lexemes, lexeme{kind, find(text, start, "\n")})
		case literal == "":
			lexemes = append(lexemes, lexeme{kind, span{start, start + len(kind.String())}})
		default:
			lexemes = append(lexemes, lexeme{kind, span{start, start + len(literal)}})
		}
	}
	for index, lexeme := range lexemes {
		if comment, found := commentAround[lexeme.span]; found {
			lexemes[index].span = comment
		}
	}
	return lexemes, lexer.ErrorCount == 0
}

func main() {
	out := bufio.NewWriter(os.Stdout)
	defer out.Flush()
	for _, path := range os.Args[1:] {
		text, err := os.ReadFile(path)
		if err != nil {
			log.Fatal(err)
		}
		if lexemes, valid := scan(text); valid {
			for _, lexeme := range lexemes {
				fmt.Fprintf(out, "%s %d..%d\n", name(lexeme.kind), lexeme.start, lexeme.end)
			}
		} else {
			out.WriteString("invalid")
		}
		out.WriteByte(0)
	}
}
