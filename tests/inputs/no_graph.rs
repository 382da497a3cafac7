//! Text that is no graph is refused with its line: prose, programs, logs and other tables. Two
//! columns of labels are edges, whatever they were meant to be.

use std::fs;

use fastrand::Rng;

use crate::support::{assert_none, read, shapes};

const PROSE: &str = "the of and a to in is that it was for on are with as they be at one have this \
    from or had by word but what some we can out other were all there when up use your how said an \
    each she which do their time if will way about many then them write would like so these her \
    long make thing see him two has look more day could go come did number sound no most people";
const NAMES: &str = "Ann Bob Carla Dmitri Elena Farid Grace Hiro Ines Jamal Kofi Lena Marco Nadia \
    Omar Priya Quinn Rosa Sven Tariq";
const TOWNS: &str = "Paris Lyon Oslo Lima Quito Accra Hanoi Perth";

/// An opening, and a line that is repeated. After a `$`, `w` is a word, `s` a few words, `p` a
/// person, `t` a town, `i` the line's number, `y` a year, `n` a small number, `N` a large one, `f` a
/// decimal and `d` a date.
#[rustfmt::skip]
const KINDS: &[(&str, &str)] = &[
    ("", "$s $s."), ("", "$s, $s, $s."), ("", "$w $w $w $w $w"), ("Dear $p,\n\n", "$s $s"),
    ("# Notes\n\n", "- $s"), ("", "$i. $s $w"), ("", "$p: $s $s?"), ("", "$w"), ("", "$p"),
    ("", "$w = $n"), ("", "$w=$w"), ("def f(x):\n", "    $w = $w($n)"),
    ("int main() {\n", "  int $w = $n;"), ("", "print($n, $n)"), ("", "x$i = [$n, $n, $n]"),
    ("[settings]\n", "$w$i = $w"), ("name: $p\n", "$w$w$i: $t"), ("<ul>\n", "<li>$s</li>"),
    ("", "SELECT $w FROM $w;"), ("", "$w$w==$n.$n"), ("", "git $w $w"),
    ("", "$d 12:0$i:00 INFO $s"), ("", "[$d] $w $w"), ("", "WARN $s"),
    ("", "10.0.0.$n - - [$d] \"GET /$w\" 200 $N"), ("", "Epoch $i loss $f"), ("", "step $i: $f"),
    ("name,age,town\n", "$p,$n,$t"), ("name,town\n", "$p$i,$t"), ("id,name\n", "$i,$p"),
    ("date,value\n", "$d,$f"), ("x,y\n", "$f,$f"), ("year,count\n", "$y,$N"),
    ("id,age,score\n", "$i,$n,$n"), ("town\tpopulation\n", "$t\t$N"), ("height weight\n", "$N $n"),
    (",name,age\n", "$i,$p,$n"), ("\"\",\"mpg\",\"cyl\"\n", "\"$p$i\",$f,$n"),
    ("sku,stock\n", "$N,$n"),
    ("", "$f $f"), ("", "$f,$f,$f"), ("", "$d"),
    ("", "$i $p $t"), ("", "$N"), ("", "($f, $f)"),
    ("", "{'name': '$p', 'age': $n}"),
];

fn fill(template: &str, line: usize, rng: &mut Rng) -> String {
    let pick =
        |words: &'static str, rng: &mut Rng| rng.choice(Vec::from_iter(words.split(' '))).unwrap();
    let mut pieces = template.split('$');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        text += &match &piece[..1] {
            "w" => pick(PROSE, rng).into(),
            "s" => Vec::from_iter((0..rng.u8(2..7)).map(|_| pick(PROSE, rng))).join(" "),
            "p" => pick(NAMES, rng).into(),
            "t" => pick(TOWNS, rng).into(),
            "i" => line.to_string(),
            "y" => (1990 + line).to_string(),
            "n" => rng.u8(1..90).to_string(),
            "N" => rng.u32(1000..90_000).to_string(),
            "f" => format!("{:.2}", 0.01 + 0.98 * rng.f64() + f64::from(rng.u8(..9))),
            _ => format!("2024-{:02}-{:02}", rng.u8(1..13), rng.u8(1..29)),
        };
        text += &piece[1..];
    }
    text
}

fn fault(name: &str, text: &str) -> Option<String> {
    let outcome = read(name, text, "").map(|graphs| shapes(&graphs));
    let is_refused = outcome
        .as_ref()
        .is_err_and(|message| message.contains(": line ") || message.starts_with("line "));
    (!is_refused).then(|| format!("{text:.300?} gave {outcome:.200?}"))
}

#[test]
fn made_up_text_is_refused() {
    let mut rng = Rng::with_seed(1);
    assert_none(KINDS.iter().filter_map(|(opening, line)| {
        (0..60).find_map(|_| {
            let mut text = fill(opening, 0, &mut rng);
            (1..rng.usize(5..40)).for_each(|number| text += &(fill(line, number, &mut rng) + "\n"));
            fault(if line.contains(',') && rng.bool() { "a.csv" } else { "a.txt" }, &text)
        })
    }));
}

#[test]
fn our_own_sources_are_refused() {
    let folders = [".", "src/graph", "src/formats", "python/zeroforce", "scripts"];
    let paths = folders.iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let texts = paths.filter_map(|entry| {
        let path = entry.unwrap().path();
        path.extension()
            .filter(|e| ["rs", "py", "md", "toml", "sh", "lock"].contains(&e.to_str().unwrap()))?;
        Some((path.display().to_string(), fs::read_to_string(path).unwrap()))
    });
    let texts = Vec::from_iter(texts);
    assert!(texts.len() > 50);

    let is_read = |(name, text): &&(String, String)| read(name, text, "").is_ok();
    assert_none(texts.iter().filter(is_read).map(|(name, _)| name.clone()));
}
