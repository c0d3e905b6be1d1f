//! Sweeps, batches, and what happens at the other end of the pipe.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;
#[cfg(target_os = "linux")]
use std::{os::fd::OwnedFd, os::unix::net::UnixStream, process::Child, time::Instant};

use crate::{KINV, answered, fields_of_the_help, output, refuses, shell};

/// How long a test waits for what should come at once. It only keeps a failure from hanging.
const PATIENCE: Duration = Duration::from_secs(60);

/// The lines of a stream as they come, so that they can be waited for with a time limit.
fn lines_of(stream: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || BufReader::new(stream).lines().try_for_each(|line| sender.send(line.unwrap())));
    receiver
}

#[test]
fn a_sweep_keeps_its_order_across_threads() {
    let rows = output("kinv gold -n 2..300 -r all --print n,r,weight");
    let expected = (2..=300_u64).flat_map(|n| (1..n).map(move |r| (n, r, num_integer::gcd(n, r)))).map(|(n, r, d)| {
        format!("{n}\t{r}\t{}", if n / d % 2 == 1 { ((n - d + 2) / 2).to_string() } else { "-".into() })
    });
    assert!(rows.lines().eq(expected));
}

#[test]
fn sweeps_pass_over_and_filter() {
    let column = |script| output(script).replace('\n', " ");
    assert_eq!(column("kinv welch -n 2..9 --print n 2>/dev/null"), "3 5 7 9");
    assert_eq!(column("kinv dobbertin -n 4..21 --print weight 2>/dev/null"), "4 - 9 -");
    assert_eq!(column("kinv bl -r 1..4 --print n --only invertible"), "4 12");
    assert_eq!(column("kinv kasami -n 100 -r 1..10 --only apn --print r"), "1 3 7 9");
    assert_eq!(column("kinv mersenne -n 7 -r all --only apn --print r"), "2 4 6");
    assert_eq!(column("kinv exp '2^(n-1)+1' -n 9,5 --print exponent"), "17 257");
    assert_eq!(column("kinv exp 5 --char 3 -n 1..4 --print dec"), "1 5 21 -");
}

#[test]
fn a_value_past_a_limit_is_left_blank_and_the_sweep_ends_with_status_2() {
    let sweep = "kinv kasami --n 5,33,35 --r 3 --print n,uniformity";
    let run = shell(sweep);
    assert_eq!((run.status, run.stdout.as_str()), (2, "5\t2\n33\t-\n35\t2\n"));
    assert!(run.stderr.contains("at n = 33, r = 3: uniformity"), "{run:?}");
    assert!(shell(&format!("{sweep} --format latex")).stdout.contains("35 & 2 \\\\\n\\hline\n\\end{tabular}"));
}

/// The first of these rows is refused at once. The second is held back, since it might be a title.
#[test]
fn a_bad_first_row_is_reported_once_while_the_input_stays_open() {
    for (row, cause) in [("welch 8", "welch needs an odd n"), ("kasmi 21", "kasmi")] {
        let mut child = Command::new(KINV)
            .arg("batch")
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut input = child.stdin.take().unwrap();
        let errors = lines_of(child.stderr.take().unwrap());
        for line in 1..=2 {
            writeln!(input, "{row}").unwrap();
            let error = errors.recv_timeout(PATIENCE).unwrap();
            assert!(error.starts_with(&format!("kinv: line {line}: ")) && error.contains(cause), "{error}");
        }
        drop(input);
        assert_eq!(errors.recv_timeout(PATIENCE).unwrap(), "kinv: 2 rows were not answered");
        assert_eq!(child.wait().unwrap().code(), Some(2));
        assert_eq!(errors.iter().next(), None);
    }
}

#[test]
fn a_bad_row_does_not_stop_the_batch() {
    let run =
        shell("printf 'kasami 21 4\\nkasami x 4\\nkasami 12 2\\ngold 1e9+1 3\\nwelch 7' | kinv batch --print r,dec");
    assert_eq!((run.status, run.stdout.as_str()), (2, "4\t609131\n2\t-\n-\t104\n"));
    assert!(run.stderr.contains("line 2: ") && run.stderr.contains("line 4: dec"), "{run:?}");
}

#[test]
fn our_own_tables_read_back() {
    for query in ["exp 7 -n 5 --char 3", "exp 7 -n 2..9", "bl -n 12..13 -r 1..5", "welch -n 9"] {
        let dec = |script: String| output(&format!("{{ {script} --print dec; }} 2>/dev/null"));
        assert_eq!(dec(format!("kinv {query} --format csv | kinv batch")), dec(format!("kinv {query}")), "{query}");
    }
}

/// A row with no r is refused if another column might hold one. None of kinv's own fields may raise that doubt, except d.
#[test]
fn every_field_reads_back_beside_a_row_that_has_no_r() {
    for field in
        fields_of_the_help().iter().filter(|field| !["family", "n", "d", "raw", "svg"].contains(&field.as_str()))
    {
        let table = format!("kinv bl n=12 --print family,n,{field} --format csv");
        assert_eq!(answered(&format!("{table} | kinv batch --print dec")), "2917", "{field}");
    }
}

#[test]
fn a_batch_takes_the_same_letter_for_r_as_a_single_query() {
    let rows = [
        ("gold n=2t+1 t=3 i=2", "2"),
        ("gold n=2t+1 i=2 t=3", "2"),
        ("bl n=4t i=1 t=3", "1"),
        ("gold n=2t+1 t=3", "3"),
        ("gold n=2t+1 t=3 d=1", "1"),
    ];
    for (row, r) in rows {
        assert_eq!(output(&format!("kinv {row} --print r")), r, "{row}");
        assert_eq!(output(&format!("kinv batch --print r <<< '{row}'")), r, "{row}");
    }
}

#[test]
fn a_table_that_has_lost_its_characteristic_is_not_read_as_binary() {
    let table = "kinv exp 5 p=3 n=3 --print n,exponent,inverse --format csv";
    refuses(&format!("{table} | kinv batch --print dec"), 2, "state the characteristic");
    assert_eq!(answered(&format!("{table} | kinv batch --char 3 --print dec")), "21");
}

#[test]
fn a_column_of_expected_values_is_checked() {
    let run = shell("printf 'family,n,r,expect\\ngold,7,3,113\\ngold,7,3,15\\ngold,9,2,' | kinv batch --print dec");
    assert_eq!((run.status, run.stdout.as_str()), (1, "113\n113\n409\n"));
    assert!(run.stderr.contains("line 3: the expected value is wrong") && !run.stderr.contains("line 2"), "{run:?}");
}

#[test]
fn batch_answers_each_row_while_its_input_stays_open() {
    let mut child = Command::new(KINV)
        .args(["batch", "--print", "dec"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = child.stdin.take().unwrap();
    let answers = lines_of(child.stdout.take().unwrap());
    for (row, answer) in [("kasami 21 4\n", "609131"), ("gold,7,3\r\n", "113"), ("bl 12\r", "2917")] {
        input.write_all(row.as_bytes()).unwrap();
        assert_eq!(answers.recv_timeout(PATIENCE).unwrap(), answer);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_work_in_silence() {
    let top = output("kinv kasami --n 1e12+1 --r 7 --print bin --bits 1e12-7..1e12");
    assert_eq!(output("kinv kasami --n 1e12+1 --r 7 --print bin | head -c 8"), top);
    assert_eq!(output("kinv kasami -n 5..1e6 -r all --print n | head -n 1"), "5");
    assert_eq!(output("{ yes 'gold 7 3' 2>/dev/null || true; } | kinv batch --print dec | head -n 1"), "113");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_status_3() {
    let commands =
        ["gold -n 7 -r 3", "gold -n 1e9+1 -r 3 --print raw", "gold -n 2..999 -r all", "batch <<< 'gold 7 3'"];
    for command in commands.iter().chain(&["--help", "man", "completions bash"]) {
        refuses(&format!("kinv {command} > /dev/full"), 3, "cannot write");
    }
}

/// The cap leaves no room for the worker threads' stacks and heaps.
#[test]
#[cfg(target_os = "linux")]
#[ignore = "a long run"]
fn a_sweep_under_a_memory_cap_gives_the_same_rows() {
    let sweep = "kinv kasami -n 2..300 -r all";
    assert!(output(&format!("ulimit -d 16000; {sweep}")) == output(sweep));
}

/// The cap is an eighth of the 125 MB that the inverse would take if it were held.
#[test]
#[cfg(target_os = "linux")]
#[ignore = "a long run"]
fn an_expansion_needs_no_memory_to_speak_of() {
    let bytes = output("(ulimit -d 16000; kinv kasami -n 1000000007 -r 381966011 --print hex) | wc -c");
    assert_eq!(bytes, "250000005");
}

/// Waits until the process is asleep, which it is only while it waits for a stream. It fails if the process has ended instead.
#[cfg(target_os = "linux")]
fn wait_until_asleep(child: &Child) {
    let deadline = Instant::now() + PATIENCE;
    loop {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        if status.contains("State:\tS") {
            return;
        }
        assert!(!status.contains("State:\tZ"), "kinv ended where it should have waited");
        assert!(Instant::now() < deadline, "kinv spins where it should wait");
        std::thread::yield_now();
    }
}

#[test]
#[cfg(target_os = "linux")]
fn non_blocking_streams_are_waited_for() {
    let (mut ours, theirs) = UnixStream::pair().unwrap();
    ours.set_read_timeout(Some(PATIENCE)).unwrap();
    theirs.set_nonblocking(true).unwrap();
    let input = OwnedFd::from(theirs.try_clone().unwrap());
    let answers = OwnedFd::from(theirs);
    let mut child = Command::new(KINV).args(["batch", "--print", "bin"]).stdin(input).stdout(answers).spawn().unwrap();

    // After its first answer, kinv can sleep only on the empty input.
    ours.write_all(b"gold 7 3\n").unwrap();
    ours.read_exact(&mut [0; 8]).unwrap();
    wait_until_asleep(&child);

    // Once it has begun an answer that is far longer than the socket's buffer, it can sleep only on the full output.
    ours.write_all(b"gold 4000001 3\n").unwrap();
    ours.shutdown(std::net::Shutdown::Write).unwrap();
    ours.read_exact(&mut [0; 1]).unwrap();
    wait_until_asleep(&child);

    assert_eq!(std::io::copy(&mut ours, &mut std::io::sink()).unwrap(), 4_000_001);
    assert!(child.wait().unwrap().success());
}
