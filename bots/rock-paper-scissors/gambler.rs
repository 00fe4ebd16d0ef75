// Keeps a hand while it wins, and otherwise goes on to the next.
// For a bot with a real JSON reader: sky new bot --lang rust
const HANDS: [&str; 3] = ["rock", "paper", "scissors"]; // Each beats the one before it.

fn number(line: &str, key: &str) -> usize {
    let (_, rest) = line.split_once(&format!("\"{key}\":")).unwrap();
    rest.split([',', '}']).next().unwrap().parse().unwrap()
}

fn main() {
    let mut hand = 0;
    for line in std::io::stdin().lines().map(Result::unwrap) {
        if line.contains(r#""call":"init_bot""#) {
            hand = 0;
            println!("OK");
        } else if line.contains(r#""call":"get_move""#) {
            println!(r#"{{"turn":{},"move":"{}"}}"#, number(&line, "turn"), HANDS[hand]);
        } else if let Some((_, last)) = line.split_once(r#""last":["#) {
            let theirs = last.split(',').nth(1 - number(&line, "bot_id")).unwrap();
            let won = theirs.contains(HANDS[(hand + 2) % 3]) || theirs.starts_with("null");
            if !won {
                hand = (hand + 1) % 3;
            }
        }
    }
}
