//! `zf verify --export`, with VeriPB as an outside judge of the proofs.

use fastrand::Rng;
use zeroforce::certificate::Reader;
use zeroforce::{Graph, Method, Options};

use super::forgeries::{self, Seed};
use super::programs::Folder;
use super::{certify, fixtures, oracle};

/// Our verdict and VeriPB's, if the file gets as far as the steps of a proof.
fn verdicts(graph: &Graph, file: &[u8]) -> Option<(bool, bool)> {
    let folder = Folder::with(&[]);
    let verdict = Reader::new(file).export(folder.path(".")).verify(graph, &Options::new());
    folder.path("1.pbp").exists().then(|| (verdict.is_ok(), folder.veripb_accepts("1")))
}

#[test]
fn the_command_leaves_a_proof_of_the_bound() {
    let folder = Folder::with(&["data/karate.edg"]);
    folder.zf("solve karate.edg --method sat-order --no-presolve --certificate c").expect(0);
    folder.zf("verify karate.edg c --export out").expect(0);

    let proof = folder.read("out/1.pbp");
    assert!(proof.contains("conclusion BOUNDS 13 ") && folder.veripb_accepts("out/1"));
    assert_eq!(folder.path("out").read_dir().unwrap().count(), 2);
    folder.write("out/1.pbp", proof.replace("BOUNDS 13 ", "BOUNDS 14 "));
    assert!(!folder.veripb_accepts("out/1"));
}

#[cfg(unix)]
#[test]
fn no_input_is_written_over() {
    let stem = "tests/certificates/fixtures/proof";
    let folder = Folder::with(&[&format!("{stem}.g6"), &format!("{stem}.cert")]);
    let bytes = |name| std::fs::read(folder.path(name)).unwrap();
    let link = |to, name| std::os::unix::fs::symlink(to, folder.path(name)).unwrap();
    let certificate = bytes("proof.cert");

    folder.write("1.pbp", &certificate);
    link("1.pbp", "link");
    for name in ["1.pbp", "link"] {
        folder.zf(&format!("verify proof.g6 {name} --export .")).refuses("the same file");
    }
    assert_eq!(bytes("1.pbp"), certificate);

    link("proof.cert", "1.opb");
    folder.zf("verify proof.g6 proof.cert --export .").refuses("the same file");
    assert_eq!(bytes("proof.cert"), certificate);
}

#[test]
fn veripb_accepts_old_proofs_and_new_ones() {
    let options = Options::new().threads(1).presolve(false);
    let new = oracle::all_cases(90, 140, 10).map(|(graph, problem, mut rng)| {
        let covers = Method::HittingSet.serves(&problem) && rng.bool();
        let method = if covers { Method::HittingSet } else { Method::SatForts };
        let file = certify(&graph, &problem, &options.clone().method(method)).1;
        (graph, file)
    });

    let mut proofs = 0;
    for (graph, file) in fixtures::all().map(|old| (old.graph, old.file)).chain(new) {
        if let Some(verdicts) = verdicts(&graph, &file) {
            assert_eq!(verdicts, (true, true), "{graph:?}");
            proofs += 1;
        }
    }
    assert!(proofs > 20, "{proofs}");
}

#[test]
fn veripb_agrees_about_altered_steps() {
    let (mut rng, mut seen) = (Rng::with_seed(91), [0; 2]);
    for Seed { name, graph, lines } in forgeries::seeds() {
        // A definition is left alone: VeriPB allows more of them than we do.
        for place in rng.choose_multiple(lines.places(&["rup", "sum"]), 20) {
            let altered = rng.choice(forgeries::variants(&lines.0[place], &[1, 2, 3])).unwrap();
            let file = lines.with(|lines| lines.0[place] = altered.clone()).file();
            if let Some((ours, theirs)) = verdicts(&graph, &file) {
                assert_eq!(ours, theirs, "{name}: {} to {altered}", lines.0[place]);
                seen[usize::from(ours)] += 1;
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 5), "{seen:?}");
}
