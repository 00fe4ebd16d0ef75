// Counts its rival's hands, and beats the most common one. For a bot with a real JSON reader: sky new bot --lang cpp
#include <algorithm>
#include <iostream>
#include <string>

const std::string HANDS[] = {"rock", "paper", "scissors"};  // Each is beaten by the next.

// What follows the first `mark` in `text`, or nothing.
std::string after(const std::string& text, const std::string& mark) {
    const size_t at = text.find(mark);
    return at == std::string::npos ? "" : text.substr(at + mark.size());
}

int main() {
    int me = 0, seen[3] = {};
    for (std::string line; std::getline(std::cin, line);) {
        const std::string call = after(line, R"("call":")");
        if (call.starts_with("init_bot")) {
            me = std::stoi(after(line, R"("bot_id":)"));
            seen[0] = seen[1] = seen[2] = 0;
            std::cout << "OK" << std::endl;  // std::endl flushes.
        } else if (call.starts_with("update_game_state")) {
            const std::string last = after(line, R"("last":[)");
            const std::string theirs = me == 0 ? after(last, ",") : last;
            for (int hand = 0; hand < 3; hand++) seen[hand] += theirs.starts_with('"' + HANDS[hand]);
        } else if (call.starts_with("get_move")) {
            const int turn = std::stoi(after(line, R"("turn":)"));
            const auto commonest = std::max_element(seen, seen + 3) - seen;
            std::cout << R"({"turn":)" << turn << R"(,"move":")" << HANDS[(commonest + 1) % 3] << R"("})" << std::endl;
        }
    }
}
