#!/usr/bin/env node
// What real sources seldom have. Each slash would give other tokens if it were mistaken.
if (a) /b/g.c(); else /d/;
while (f(a) / 2 / g) /=/.c();
for (const a of /b/.c()) /d/;
with (a) /b/;
do /a/; while (b) /c/;
(a) / b / c; a[0] / b / c; a /= b / c; this / a / b;
a++ / b / c; a-- / b / c; ++/a/.b; typeof /a/; a ? /b/ : /c/; a?.5:1;
a.if / b / c; a?.return / b / c; a.while(b) / c / d; a?.(b) / c / d; a?.[0] / b / c;
a. /* b */
  typeof / c / d;
{} /a/;
{ {} /a/; }
label: {} /a/;
switch (a) { case /b/: {} /c/; default: {} /d/ } /e/;
try {} catch {} finally {} /a/;
a = {} / b / c; a = [{} / b / c, { b: {} } / c / d]; a = { if: 1, function: 2, class: 3 } / b / c;
function f(a = function () {} / b / c) { return /a/ } /b/;
a = function () {} / b / c; a = function* f(b = {}) { yield /c/; {} /d/ } / e / f;
async function g() { await /a/; for await (a of b) /c/; } /d/;
a = () => {}
/b/.c();
a = b => /c/;
class A extends B { #a = 1; static #if() { return #a in this / this.#a / 2 } } /a/;
for (;;) { break
/a/ }
a = [/[/]/, /\//, /[\]/]*/u, /a/ / b / c];
a = `` + `$` + `$$${a}$` + `{\${\`${`${{ a: `}` }.a}`}}` / b / c + tag`\u${/}/}
`;
a = [1_000, 1_0.0_1e+1_0, .5, 5., 5..a, 0xF_Fn, 0b1_0, 0o7, 10n, 0n, 017, 017.a, 08.5];
a = [\u0061b, a\u{62}, ñ, 𠮷, $, _, 'a\
b', "\"", ...c];
a **= b >>>= c ??= d ||= e &&= f !== g >>> h;
