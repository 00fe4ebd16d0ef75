const COVE: string = `\
###########
##!  #  !##
#  A   C  #
# GE ! FH #
#  D   B  #
##!  #  !##
###########
`;

const ATOLL: string = `\
#########################
########    !    ########
#####  !         !  #####
###    A    E    C    ###
##  !     #####     !  ##
##      #### ####      ##
#      ####   ####      #
# !  G      !      H  ! #
#      ####   ####      #
##      #### ####      ##
##  !     #####     !  ##
###    D    F    B    ###
#####  !         !  #####
########    !    ########
#########################
`;

/** The top half and the middle line of a map with 180° rotational symmetry. */
const SKERRIES_TOP: string[] = [
  "###########################################",
  "#####   !  ######     !   #######  !   ####",
  "###          ###            ####         ##",
  "## !     A         !                 C  ! #",
  "#             !           ##   !          #",
  "#      ###               ####         #  ##",
  "##    #####       E       ##     !   ######",
  "###     ##   !                         ####",
  "####                  ##    !    G      ###",
  "###   !         ##     ###                #",
  "#              ####          ##       !   #",
];
const SKERRIES_MIDDLE: string = "#          !         !         !          #";

/** A, C, E and G face B, D, F and H. */
function turned(line: string): string {
  return [...line.replace(/[A-Z]/g, (start) => String.fromCharCode(start.charCodeAt(0) + 1))].reverse().join("");
}

/** Each has eight starts. */
export const MAPS: ReadonlyMap<string, string> = new Map([
  ["cove", COVE],
  ["atoll", ATOLL],
  ["skerries", [...SKERRIES_TOP, SKERRIES_MIDDLE, ...SKERRIES_TOP.map(turned).reverse()].join("\n")],
]);
