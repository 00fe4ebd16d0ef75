// Shows the hand that its rival showed last. For a bot with a real JSON reader: sky new bot --lang java
import java.util.Scanner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

class Copycat {
    static final Pattern SEAT = Pattern.compile("\"bot_id\":(\\d+)");
    static final Pattern TURN = Pattern.compile("\"turn\":(\\d+)");
    static final Pattern LAST = Pattern.compile("\"last\":\\[([^,]+),([^\\]]+)");

    /** A group of the pattern's first match, or the text of JSON's null. */
    static String find(Pattern pattern, String line, int group) {
        Matcher matcher = pattern.matcher(line);
        return matcher.find() ? matcher.group(group) : "null";
    }

    public static void main(String[] arguments) {
        String hand = "\"rock\"";
        for (Scanner input = new Scanner(System.in); input.hasNextLine(); ) {
            String line = input.nextLine();
            if (line.contains("\"call\":\"init_bot\"")) {
                hand = "\"rock\"";
                System.out.println("OK");
            } else if (line.contains("\"call\":\"update_game_state\"")) {
                String theirs = find(LAST, line, find(SEAT, line, 1).equals("0") ? 2 : 1);
                if (!theirs.equals("null")) hand = theirs;
            } else if (line.contains("\"call\":\"get_move\"")) {
                System.out.println("{\"turn\":" + find(TURN, line, 1) + ",\"move\":" + hand + "}");
            }
            System.out.flush();
        }
    }
}
