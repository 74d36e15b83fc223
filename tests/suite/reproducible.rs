//! Poset `k` depends on the spec and `k` alone, in this release and in every later one.

use posetgen::*;

use crate::common::*;

fn count_for(spec: &Spec) -> usize {
    if spec.n() > 200 { 12 } else { 700 }
}

fn tiers_threads_and_batches_give_the_same_posets(length: Length) {
    let kinds = [every_kind(3), stream_2_kinds(3), stream_3_kinds(3), stream_4_kinds(3)].concat();
    for request in length.cases(13, kinds) {
        let spec = request.build().unwrap();
        if length == Length::Quick && spec.n() > 100 {
            continue;
        }
        let (count, relation) =
            (count_for(&spec).min(length.pick(40, usize::MAX)), spec.natural_relation());
        let expected = rows(&mut generator(&request), count, relation);
        for (&simd, threads) in
            Simd::ALL.iter().zip([3, 1, 2, 1]).filter(|(simd, _)| simd.is_available())
        {
            let runtime = Runtime::default().simd(simd).unwrap().threads(threads).unwrap();
            let mut generator = Generator::with_runtime(&spec, runtime).unwrap();
            let batches = [1, 2, count - 8, 5].map(|batch| rows(&mut generator, batch, relation));
            assert!(batches.concat() == expected, "{spec:?} {simd}");
        }
    }
}
quick_and_long!(tiers_threads_and_batches_give_the_same_posets);

fn files_single_posets_and_batches_agree_from_any_first(length: Length) {
    let folder = tempfile::tempdir().unwrap();
    let kinds = [every_kind(4), stream_2_kinds(4), stream_3_kinds(4), stream_4_kinds(4)].concat();
    for (request, first) in
        length.cases(5, kinds).zip([500, 1 << 40, u64::MAX - 700].into_iter().cycle())
    {
        let (mut generator, path) = (generator(&request), folder.path().join("posets.bin"));
        let (count, words) = (count_for(generator.spec()).min(70), generator.words_per_poset());
        let first = if first > 1 << 63 { u64::MAX - count as u64 } else { first };
        let options = FileOptions::new(first, count as u64)
            .relation(Relation::Covers)
            .existing(Existing::Replace);
        generator.write_file(&path, &options, go_on).unwrap();
        let file = PosetFile::open(&path).unwrap();
        file.verify(Runtime::default(), go_on).unwrap();
        assert_eq!(file.spec(), generator.spec());
        generator.seek(first);
        let batch = rows(&mut generator, count, Relation::Closure);
        generator.seek(first);
        for (slot, k) in file.numbers().enumerate() {
            let poset = generator.next_poset().unwrap();
            assert_eq!(poset, &file.poset(k).unwrap(), "{request:?}");
            assert_eq!(poset.rows(), &batch[slot * words..][..words]);
        }
        assert_eq!(generator.next().is_none(), first > 1 << 63);
    }
}
quick_and_long!(files_single_posets_and_batches_agree_from_any_first);

#[test]
fn many_blocks_are_the_same_on_any_threads() {
    let folder = tempfile::tempdir().unwrap();
    for request in [Request::new(32, 1), Request::new(200, 1)] {
        let count = 40_000_000 / request.build().unwrap().n().pow(2) as u64;
        let outputs = [1, 2, 5].map(|threads| {
            let runtime = Runtime::default().threads(threads).unwrap();
            let mut generator =
                Generator::with_runtime(&request.build().unwrap(), runtime).unwrap();
            let path = folder.path().join("posets.bin");
            generator
                .write_file(&path, &FileOptions::new(77, count).existing(Existing::Replace), go_on)
                .unwrap();
            let (rows, mut text) =
                (rows(&mut generator, count as usize, Relation::Closure), Vec::new());
            Sample::generate(generator, count)
                .unwrap()
                .write_text(Format::Jsonl, None, &mut text)
                .unwrap();
            (std::fs::read(path).unwrap(), rows, text)
        });
        assert!(outputs[0] == outputs[1] && outputs[0] == outputs[2]);
    }
}

#[test]
fn the_parallel_iterator_gives_the_serial_posets_on_the_callers_pool() {
    use rayon::prelude::*;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let requests = [Request::new(20, 1), Request::new(130, 1), project(30, 52, 1).natural(true)];
    for (request, (first, count)) in
        requests.iter().flat_map(|r| [(r, (300, 2500)), (r, (u64::MAX - 9, 9)), (r, (7, 0))])
    {
        let spec = request.build().unwrap();
        let at_first = || {
            let mut generator = Generator::new(&spec).unwrap();
            generator.seek(first);
            generator
        };
        let (serial, parallel) =
            (at_first().take(count).collect::<Vec<_>>(), || at_first().par_take(count).unwrap());
        pool.install(|| {
            assert!(parallel().collect::<Vec<_>>() == serial);
            assert!(
                parallel().rev().zip(serial.par_iter().rev()).all(|(ours, theirs)| ours == *theirs)
            );
            assert!(parallel().all(|_| pool.current_thread_index().is_some()));
        });
        assert!(count == 0 || first < 1 << 60 || at_first().par_take(count + 1).is_err());
    }
}

#[test]
fn adjacent_seeds_share_no_poset() {
    let posets = tally((0..4).flat_map(|seed| generator(&Request::new(16, seed)).take(2000)));
    assert_eq!(posets.len(), 8000);
}

#[test]
fn the_naive_chain_gives_the_generators_posets() {
    let request = Request::new(12, 5).method(Method::Metropolis);
    let spec = request.build().unwrap();
    assert!(generator(&request).take(100).eq((0..100).map(|k| spec.naive_poset(k).unwrap())));
}

/// A line for each default and each sampler: what was asked, and a checksum of what came.
fn stream_vectors() -> String {
    let mut lines = String::new();
    for n in (0..=130).chain([300, 320, 321, 512, 513]) {
        let at = || Request::new(n, 1);
        let default = |request: Request| {
            request.build().map(|spec| spec.sweeps().or(spec.steps())).unwrap().unwrap()
        };
        let defaults =
            [at(), at().relations(0), at().method(Method::Metropolis), at().method(Method::Dag)]
                .map(default);
        let first = |request| {
            crc32fast::hash(bytemuck::cast_slice(generator(&request).next().unwrap().rows()))
        };
        lines += &format!(
            "n {n}: defaults {defaults:?}, first {:08x}, unlabelled {:08x}\n",
            first(at()),
            first(at().unlabelled(true))
        );
    }
    lines += &kind_vectors(every_kind(u64::MAX));
    let instance = Instance::new(
        &generator(&Request::new(30, 1)).next().unwrap(),
        &InstanceOptions::default(),
        1,
        0,
    )
    .unwrap();
    lines
        + &format!(
            "instance: {:08x}\n",
            crc32fast::hash(instance.render(InstanceFormat::Rcp).as_bytes())
        )
}

fn kind_vectors(requests: Vec<Request>) -> String {
    let line = |(kind, request)| {
        let mut generator = generator(&request);
        let (n, method, relation) =
            (generator.spec().n(), generator.spec().method(), generator.spec().natural_relation());
        generator.seek(4090);
        let checksum = crc32fast::hash(bytemuck::cast_slice(&rows(&mut generator, 12, relation)));
        format!("kind {kind} ({method}, n {n}): {checksum:08x}\n")
    };
    requests.into_iter().enumerate().map(line).collect()
}

/// These vectors are a promise. A change that fails here needs a new stream version.
#[track_caller]
fn assert_kept(found: &str, name: &str) {
    let golden = std::fs::read_to_string(fixture(name)).unwrap();
    assert_eq!(found.lines().count(), golden.lines().count(), "found:\n{found}");
    found.lines().zip(golden.lines()).for_each(|(found, golden)| assert_eq!(found, golden));
}

#[test]
fn stream_version_1_is_unchanged() {
    assert_kept(&stream_vectors(), "stream-v1.txt");
}

/// Thick and thin layers, in rows of each length that has code of its own.
#[test]
fn stream_version_1_is_unchanged_in_layers() {
    let line = |(n, strength, sweeps): (usize, f64, u64)| {
        let request = Request::new(n, 1).order_strength(strength).sweeps(sweeps);
        let rows = rows(&mut generator(&request), 3, Relation::Closure);
        let checksum = crc32fast::hash(bytemuck::cast_slice(&rows));
        format!("n {n}, strength {strength}, {sweeps} sweeps: {checksum:08x}\n")
    };
    let cases = [
        (90, 0.7, 64),
        (128, 0.9, 192),
        (300, 0.1, 32),
        (512, 0.9, 16),
        (600, 0.95, 8),
        (1100, 0.05, 4),
    ];
    assert_kept(&cases.map(line).concat(), "stream-v1-layers.txt");
}

#[test]
fn stream_version_2_is_unchanged() {
    let line = |n| {
        let at = Request::new(n, 1).stream(2);
        let defaults =
            [at.clone(), at.clone().relations(0)].map(|r| r.build().unwrap().sweeps().unwrap());
        let first = crc32fast::hash(bytemuck::cast_slice(generator(&at).next().unwrap().rows()));
        format!("n {n}: defaults {defaults:?}, first {first:08x}\n")
    };
    let sizes: String = (0..=105).map(line).collect();
    assert_kept(&(sizes + &kind_vectors(stream_2_kinds(u64::MAX))), "stream-v2.txt");
}

#[test]
fn stream_version_3_and_the_natural_law_are_unchanged() {
    let kinds = stream_3_kinds(u64::MAX);
    assert_kept(&(blocks(&kinds) + &kind_vectors(kinds)), "stream-v3.txt");
}

#[test]
fn stream_version_4_is_unchanged() {
    let kinds = stream_4_kinds(u64::MAX);
    assert_kept(&(blocks(&kinds) + &kind_vectors(kinds)), "stream-v4.txt");
}

/// Shards and unfinished files of other releases fit only if their blocks do.
#[test]
fn the_blocks_of_files_are_unchanged() {
    assert_kept(&blocks(&[every_kind(1), stream_2_kinds(1)].concat()), "blocks.txt");
}

fn blocks(requests: &[Request]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let (path, empty) =
        (folder.path().join("p.bin"), FileOptions::new(0, 0).existing(Existing::Replace));
    let line = |(kind, request): (usize, &Request)| {
        let block: u32 = bytemuck::pod_read_unaligned(&write(request, &path, &empty)[108..112]);
        format!("kind {kind}: {block}\n")
    };
    requests.iter().enumerate().map(line).collect()
}

#[test]
fn streams_are_never_mixed_and_later_ones_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let (path, resume) =
        (folder.path().join("p.bin"), FileOptions::new(0, 9).existing(Existing::Resume));
    write(&Request::new(20, 1).stream(2), &path, &resume);
    assert_eq!(PosetFile::open(&path).unwrap().spec().stream(), 2);
    let other = generator(&Request::new(20, 1)).write_file(&path, &resume, go_on);
    assert_fails(other, "stream_version is 2, not 1");
    assert_fails(Request::new(20, 1).stream(99).build(), "no stream 99");
}

#[test]
fn files_of_format_version_1_open_and_are_written_again_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let cases = [
        ("format-v1.bin", Request::new(5, 1), FileOptions::new(0, 3)),
        (
            "format-v1-dag.bin",
            Request::new(70, 2).method(Method::Dag).steps(500),
            FileOptions::new(9, 2),
        ),
        (
            "format-v1-shard.bin",
            Request::new(9, 3).relations(15).height(3..=4).width(1..=5).connected(true),
            FileOptions::new(500, 40).shard(0, 2).relation(Relation::Covers),
        ),
    ];
    for (name, request, options) in cases {
        let file = PosetFile::open(fixture(name)).unwrap();
        file.verify(Runtime::default(), go_on).unwrap();
        assert_eq!(file.spec(), &request.build().unwrap());
        assert_eq!(
            write(&request, &folder.path().join(name), &options),
            std::fs::read(fixture(name)).unwrap()
        );
    }
}

/// Its layers were not drawn. It opens and says so, and is never mixed with corrected posets.
#[test]
fn a_superseded_file_opens_but_is_not_resumed_or_merged() {
    let (folder, name) = (tempfile::tempdir().unwrap(), "format-v1-superseded.bin");
    let file = PosetFile::open(fixture(name)).unwrap();
    file.verify(Runtime::default(), go_on).unwrap();
    assert!(file.spec().caveat().unwrap().contains("known not to be uniform"));
    assert_eq!(Generator::new(file.spec()).unwrap().next(), Some(file.poset(0).unwrap()));

    let request = Request::new(61, 1).relations(900).sweeps(2);
    let (old, new) = (folder.path().join("old.bin"), folder.path().join("new.bin"));
    std::fs::copy(fixture(name), &old).unwrap();
    let shard = |index| FileOptions::new(0, 2).shard(index, 2).existing(Existing::Resume);
    assert_fails(generator(&request).write_file(&old, &shard(0), go_on), "must not be mixed");
    write(&request, &new, &shard(1));
    let merged = merge(
        &[&old, &new],
        folder.path().join("all.bin"),
        Existing::Keep,
        Runtime::default(),
        go_on,
    );
    assert_fails(merged, "must not be mixed");
    assert_eq!(std::fs::read(old).unwrap(), std::fs::read(fixture(name)).unwrap());
}

/// The chain on Hasse diagrams, rejection by a later constraint, and drawn layers.
#[test]
fn files_of_format_version_2_open_and_are_written_again_the_same() {
    let at = |n| Request::new(n, 1);
    let project =
        at(30).covers(52..=52).minimal(3..=3).maximal(1..=3).max_in_degree(3).max_out_degree(4);
    let cases = [
        ("project", project),
        ("tall", at(16).relations(70).height(9..=9).width(1..=5).connected(true).steps(300)),
        ("dag", at(130).method(Method::Dag).edges(150..=160)),
        ("common", at(12).minimal(2..=4)),
        ("layers", at(61).order_strength(0.8)),
        ("tails", at(129).order_strength(0.85)),
    ];
    assert_files_kept(2, &cases);
}

/// The lanes under both laws, the general chain under the natural one, caps, and exact DAGs.
#[test]
fn files_of_format_version_3_open_and_are_written_again_the_same() {
    let cases = [
        ("natural", project(30, 52, 1).natural(true)),
        ("lanes", project(30, 52, 1).stream(3)),
        ("chain", Request::new(12, 1).natural(true).relations(30).steps(60)),
        ("caps", Request::new(100, 1).minimal(1..=1).maximal(1..=1)),
        ("dag", Request::new(20, 1).natural(true).method(Method::Dag).edges(60..=60)),
    ];
    assert_files_kept(3, &cases);
}

/// Eager and guided moves, RanGen's networks, and the levels of DAGs.
#[test]
fn files_of_format_version_4_open_and_are_written_again_the_same() {
    let cases = [
        ("eager", "-n 30 --natural --minimal 10 --max-in-degree 3"),
        ("guided", "-n 20 --natural --relations 90 --height 6..7 --stream 4"),
        ("rangen", "-n 70 --method rangen --relations 1200 --connected"),
        ("levels", "-n 90 --method dag --height 3"),
        ("natural-levels", "-n 40 --method dag --natural --height 9 --stream 4"),
    ];
    assert_files_kept(4, &cases.map(|(name, flags)| (name, request(flags))));
}

/// Lists of arcs, the exact draw under one bound, and the only poset of a request.
#[test]
fn files_of_format_version_5_open_and_are_written_again_the_same() {
    let cases = [
        ("arc-lists", "-n 330 --natural --covers 400 --connected --stream 5"),
        ("bounded-degree", "-n 40 --method dag --natural --max-out-degree 3 --edges 90 --stream 5"),
        ("only-one", "-n 9 --natural --height 9"),
    ];
    assert_files_kept(5, &cases.map(|(name, flags)| (name, request(flags))));
}

#[test]
fn the_natural_law_is_recorded_resumed_and_never_mixed() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second, other, all, whole] =
        ["a", "b", "c", "d", "e"].map(|x| folder.path().join(x));
    let (labelled, job) = (project(30, 52, 1).stream(3), FileOptions::new(0, 3000));
    let natural = labelled.clone().natural(true);
    let shard = |index| job.clone().shard(index, 2).existing(Existing::Resume);
    let bytes = write(&natural, &first, &shard(0));
    let mut damaged = bytes.clone();
    damaged[300..400].fill(0);
    std::fs::write(&first, damaged).unwrap();
    assert!(write(&natural, &first, &shard(0)) == bytes);
    assert_fails(generator(&labelled).write_file(&first, &shard(0), go_on), "natural is true");
    write(&natural, &second, &shard(1));
    write(&labelled, &other, &shard(1));
    let join = |with| merge(&[&first, with], &all, Existing::Keep, Runtime::default(), go_on);
    assert_fails(join(&other), "natural is");
    join(&second).unwrap();
    assert!(std::fs::read(&all).unwrap() == write(&natural, &whole, &job));
}

fn assert_files_kept(version: u32, cases: &[(&str, Request)]) {
    let folder = tempfile::tempdir().unwrap();
    for (name, request) in cases {
        let name = format!("format-v{version}-{name}.bin");
        let (kept, again) = (PosetFile::open(fixture(&name)).unwrap(), folder.path().join(&name));
        kept.verify(Runtime::default(), go_on).unwrap();
        assert_eq!(kept.spec(), &request.build().unwrap());
        for &simd in [Simd::Portable, Simd::widest()].iter() {
            let mut generator =
                Generator::with_runtime(kept.spec(), Runtime::default().simd(simd).unwrap())
                    .unwrap();
            generator
                .write_file(&again, &FileOptions::new(5, 2).existing(Existing::Replace), go_on)
                .unwrap();
            assert!(
                std::fs::read(&again).unwrap() == std::fs::read(fixture(&name)).unwrap(),
                "{name}"
            );
        }
    }
}
