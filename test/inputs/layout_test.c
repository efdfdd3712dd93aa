/* Glass makers' tables as they print them, and how they are wired to the chip. */
#include "runner/panel/panel.h"
#include "test/inputs/support.h"
#include "test/inputs/write_table.h"

static struct error error;
static struct panel panel;

static bool load(const char *top, const char *rest)
{
    char text[ERROR_SIZE];

    snprintf(text, sizeof text, "%s\n%s", top, rest);
    struct reader *reader = reader_open_memory("p", text, strlen(text), &error);
    panel_free(&panel);
    bool ok = panel_read_table(&panel, reader, &error);
    reader_close(reader);
    return ok;
}

/* From the header on. */
static const char *cells(void)
{
    static char text[ERROR_SIZE];
    FILE *out = fmemopen(text, sizeof text, "w");

    panel_write_table(&panel, out);
    fclose(out);
    return strstr(text, "SEG,");
}

static const char *doubts(bool serious)
{
    static char text[ERROR_SIZE];

    *text = '\0';
    for (int i = 0; i < panel.doubt_count; i++) {
        if (panel.doubts[i].serious == serious) {
            text_append(text, sizeof text, "%ld: %s\n", panel.doubts[i].line, panel.doubts[i].text);
        }
    }
    return text;
}

static const char wired[] = "SEG,COM0,COM1\n0,1A,1B\n1,,1C\n2,1D,BAT\n";

static const struct {
    const char *settings, *table;
} printed[] = {
    /* Wiring */
    {"wire,5-1", "PIN,1,2,3,4,5\nCOM1,1D,,COM1,,1A\nCOM2,BAT,1C,,COM2,1B\n"},
    {"wire,9,2,7", "LCD Pin,COM0,COM1\n2,,1C\n7,1D,BAT\n9,1A,1B\n"},
    {"wire = 9 2 7", "\u811A\u4F4D,COM0,COM1\n2,,1C\n7,1D,BAT\n9,1A,1B\n"},
    {"wire,-,1..3\nshift,-1", "Pad,COM0,COM1\n1,1A,1B\n2,,1C\n3,1D,BAT\n"},
    {"wire,3-1", "SEG,COM1,COM2\n1,1D,BAT\n2,,1C\n3,1A,1B\n"},
    {"", "PIN,SEG,COM0,COM1\n4,S1,1D,BAT\n5,S2,,1C\n6,S3,1A,1B\nwire,6,5,4\n"},
    {"", "SEG,COM1,COM2\n0,1B,1A\n1,1C,\n2,BAT,1D\nwire_com,2-1\n"},
    {"first_seg,1", "Nr,COM0,COM1\n1,1A,1B\n2,COM0,\n3,,COM1\n4,,1C\n5,1D,BAT\n"},
    {"wire,1-5", "PIN,COM1,COM2\n1,1A,1B\n2,COM,\n3,,COM\n4,,1C\n5,1D,BAT\n"},
    {"wire,1-5", "PIN,1,2,3,4,5\nCOM1,1A,C1,,,1D\nCOM2,1B,,C2,1C,BAT\n"},
    {"wire,1-3", "PIN,COM1,COM2\n1,A1,B1\n2,,C1\n3,D1,BAT\n"},
    {"wire,1-3", "LCD pin,Note,COM0,COM1\n1,9,1A,1B\n2,8,,1C\n3,7,1D,BAT\n"},
    /* Titles that look like a setting or a header */
    {"Segment LCD,4\nwire,1-3", "PIN,1,2,3\nCOM0,1A,,1D\nCOM1,1B,1C,BAT\n"},
    {"LCD pins and segments", "Output S0 S1 S2\nCOM0 1A - 1D\nCOM1 1B 1C BAT\n"},
    {"LCD pins and segments", "COM0 COM1 SEG\n1A 1B 0\n- 1C 1\n1D BAT 2\n"},
    {"digits,3 1/2\norder,A-1207\ndots,none", "SEG,COM0,COM1\n0,1A,1B\n1,,1C\n2,1D,BAT\n"},
    {"", "Points,COM0,COM1\n0,1A,1B\n1,,1C\n2,1D,BAT\n"},
    {"", "wire;COM0;COM1\n0;1A;1B\n1;;1C\n2;1D;BAT\n"},
    {"Sheet,1\nsheet,2", "SEG,COM0,COM1\n0,1A,1B\n1,,1C\n2,1D,BAT\n"},
    {"LCD pins and segments", "SEG 0 1 2\nCOM0 1A - 1D\nCOM1 1B 1C BAT\n"},
    {"Segment LCD,4", "C0,C1,SEG no.\n1A,1B,S0\n,1C,S1\n1D,BAT,S2\n"},
    /* The SEGs, wherever they stand */
    {"", "PIN,7,8,9\nCOM0,1D,,1A\nSEG,2,1,0\nCOM1,BAT,1C,1B\n"},
    {"", "PIN,7,8\nCOM0,1D,\nCOM1,BAT,1C\nSEG,2,1\nPIN,9\nCOM0,1A\nCOM1,1B\nSEG,0\n"},
    {"", "PIN,7,8\nSEG,2,1\nCOM0,1D,\nCOM1,BAT,1C\nPIN,9\nSEG,0\nCOM0,1A\nCOM1,1B\n"},
    {"", "Pin,COM0,COM1,SEG\n1,COM0,,\n2,,COM1,\n3,1A,1B,0\n4,,1C,1\n5,1D,BAT,2\n"},
    {"", "Pin,Output,COM0,COM1\n7,0,1A,1B\n8,1,,1C\n9,2,1D,BAT\n"},
    {"", "0,1,2,SEG\n1A,,1D,COM0\n1B,1C,BAT,COM1\n"},
    {"", "PIN,SEG0,SEG1,SEG2,COM1,COM0\nCOM0,1A,,1D,,COM0\nCOM1,1B,1C,BAT,COM1\n"},
    {"", "COM0 COM1 SEG Note\n1A 1B 0 top\n- 1C 1 side\n1D BAT 2 foot\n"},
    /* Blocks, headings and other columns */
    {"", "PIN,7,8\nLCD,S3,S4\nLCD,S0,S1,S2\nCOM0,1A,,1D\nCOM1,1B,1C,BAT\n"},
    {"wire,1-3", "PIN,COM1,COM2,PIN,COM1,COM2\n1,1A,1B,3,1D,BAT\n2,,1C,4,COM1,\n"},
    {"", "Port,Chip,COM1,COM0,Address\n,name,D1,D0,\nPA1,SEG0,1B,1A,0A\nPA2,SEG1,1C,,0B\nPA3,SEG2,"
         "BAT,1D,0C\n"},
    {"wire,1-3", "Pin,1,2,3\n5 - COM1,1A,,1D\n4 - COM2,1B,1C,BAT\n"},
    {"wire,3-5", "LCD,1,2,3,4,5\nCOM,COM2,,1B,1C,BAT\n,,COM1,1A,,1D\n"},
    {"",
     "SEG,COM0,COM1\n0,1A,1B\n1,,1C\n2,1D,BAT\nAll rights reserved\n\nDrawn by A, checked by B\n"},
    /* Markup, comments and spaces */
    {"", "# Glass\n\nIt has one digit.\n\n| **SEG** | COM<sub>0</sub> | _COM1_ |\n|:-|:-:|-:|\n"
         "| **0** | `1A` | <b>1B</b> |\n| 1 | &nbsp; | *1C* |\n| 2 | **`1D`** | [BAT](#bat) |\n\n"
         "| Step | COM0 | COM1 |\n|-|-|-|\n| 0 | H | Z |\n\nThe end.\n"},
    {"",
     "#include <lcd.h>\n/* The glass:\n * +-----+\n * | SEG | COM0 | COM1 |\n * | 0 | 1A | 1B |\n"
     " * | 1 | | 1C |\n * | 2 | 1D | BAT |\n */\nint a[] = {\n    1, 2, 3};\n"},
    {"", "\u250C\u2500\u2510\n\u2502SEG\u2502COM0\u2502COM1\u2502\n\u251C\u2500\u2524\n\u25020"
         "\u25021A\u25021B\u2502\n"
         "\u25021\u2502\u25021C\u2502\n\u25022\u25021D\u2502BAT\u2502\n"},
    {"", "//           SEG2 SEG1 SEG0\n// PD0 COM0   1D   __   1A\n// PD1 COM1   BAT  1C   1B\n"},
    {"", "SEG  COM0  COM1\n 0    1A    1B\n 1          1C\n 2    1D    BAT\n"},
    {"", "COM0 COM1\nD0 D1\nS0 1A 1B\nS1 - 1C\nS2 1D BAT\n"},
    {"wire,1-5", "PIN COM1 COM2\n1 1A 1B\n2 COM1\n3 COM2\n4 -- 1C\n5 1D BAT\n"},
};

TEST_EACH(a_table_is_read_as_it_is_printed, COUNT(printed))
{
    ck_assert_msg(load(printed[_i].settings, printed[_i].table), "%s", ERROR_TEXT(&error));
    ck_assert_str_eq(cells(), wired);
    ck_assert_str_eq(doubts(true), "");
}

static const char *const lists[] = {
    "PIN,SEGMENT\n1,COM\n2,E1\n3,NC\n4,C1\n5,A1\n",
    "Pin No.;Function;Pin No.;Function\n1;BP;4;1C\n2;1E;5;1A\n3;N/C;6;COM\n",
    "PIN,1,2,3\nSEGMENT,COM,E1,NC\nPIN,5,4\nSEGMENT,A1,C1\n",
    "Pins,5\nPIN,SEGMENT\n1,COM\n2,E1\n3,NC\n4,C1\n5,A1\n",
    "SEGMENT,PIN\nCOM,1\nE1,2\nNC,3\nC1,4\nA1,5\n",
    "PIN SEGMENT\n1 COMMON\n2 1E\n3 -\n4 1C\n5 1A\n",
};

TEST_EACH(a_list_of_pins_is_a_static_glass, COUNT(lists))
{
    ck_assert(!load("", lists[_i]));
    assert_contains(error.message, "such as wire=2-5 or wire=5-2");
    ck_assert_msg(load("wire,5-2", lists[_i]), "%s", ERROR_TEXT(&error));
    ck_assert_str_eq(cells(), "SEG,COM0\n0,1A\n1,1C\n3,1E\n");
    ck_assert_int_eq(panel.glass.nmux, 1);
}

static const struct {
    const char *settings, *table, *message;
} refusals[] = {
    {"", "Glass pin #,COM0\n1,1A\n", "p:2: these are the pins of the glass"},
    {"", "Terminal,4,5\nCOM0,1A,1B\n", "p:2: these are the pins of the glass"},
    {"", "Nr,COM0\n1,1A\n2,COM0\n", "p:2: these are the pins of the glass"},
    {"", "SEG,COM0\n1,COM0\n2,1A\n", "p:2: these are the pins of the glass"},
    {"", ",1,2\nCOM1,1A,1B\n", "p:2: these are the pins of the glass"},
    {"wire,1,2", "PIN,COM0\n1,1A\n2,COM0\n", "wire: pin 2 is a COM pin"},
    {"wire,1-2,1", "PIN,COM0\n1,1A\n2,1B\n", "wire: pin 1 is listed twice"},
    {"wire,7", "PIN,COM0\n1,1A\n", "nothing in the table is wired"},
    {"wire,16-Jan", "", "p:1: wire: '16-Jan' is not a number"},
    {"", "PIN,SEG,COM0\n1,0,1A\n2,,1B\n", "p:4: the row has no SEG number"},
    {"", "SEG,0,1\nCOM0,1A,1B,1C\n", "p:2: column 4 has no SEG number"},
    {"", "SEG,0,1\nCOM0,1A,1B\nCMO1,BAT,\n", "p:4: 'CMO1' is not a heading"},
    {"", "SEG,0,1\nCOM0,1A,1B\nCOM0,1C,1D\n", "p:4: there are two rows for 'COM0'"},
    {"", "SEG,0,0\nCOM0,1A,1B\n", "p:2: there are two columns for '0'"},
    {"", "SEG,COM0,Other\n0,1A,1B\n", "p:2: 'Other' is not a heading"},
    {"", "SEG,COM0,COM1\n0,1A,1B\n1;1C;1D\n2,1E\n", "p:4: '1;1C;1D' is not a SEG number"},
    {"", "SEG  COM0 COM1 COM2\n0       1A1A1A  1B\n", "p:3: 3 cells under 4 headings"},
    {"", "The cells are\n| 1A | 1B |\n", "p:3: no header above this row"},
    {"digits,3 1/2", "order,ABC\n", "p:1: digits: '3 1/2' is not a number"},
    {"colons,COL", "", "'COL' is not a name and the digit before it"},
    {"", "SEG,COM0\n0,1A\n1,COL\ncolons,COL@2\n",
     "p:4: COL is to follow digit 2, but there is no such"},
    {"", "SEG,COM0\n0,1A\npoints,P1\n", "points: the panel has no 'P1'"},
};

TEST_EACH(what_cannot_be_known_is_refused, COUNT(refusals))
{
    ck_assert(!load(refusals[_i].settings, refusals[_i].table));
    assert_contains(ERROR_TEXT(&error), refusals[_i].message);
}

static const struct {
    const char *settings, *table, *doubt;
} guesses[] = {
    {"", "Nr,COM0\n1,1A\n2,1B\n", "2: these numbers are taken for the chip's SEGs"},
    {"", ",5,6\nCOM0,1A,1B\n", "2: these numbers are taken for the chip's SEGs"},
    {"", "PIN,COM0\n0,1A\n", "2: these numbers are taken for the chip's SEGs"},
    {"", "Segment pin,COM0\n1,1A\n", "2: these numbers are taken for the chip's SEGs"},
    {"", "Segment terminal,COM0\n1,1A\n", "2: these numbers are taken for the chip's SEGs"},
    {"", "Pin,COM0,COM\n21,1A,5\n", "2: these numbers are taken for the chip's SEGs"},
    {"first_seg,1", "PIN,COM0\n1,COM\n2,1A\n", "3: pin 1 is counted as a SEG"},
    {"", "LCD SEG,COM0\n1,1A\n", "2: these numbers are taken for the chip's SEGs"},
    {"", "Driver pin,COM0\n4,1A\n", "2: these numbers are taken for the chip's SEGs"},
    {"wire,1-2", "LCD pin,MCU pin,COM0\n1,2,1A\n2,1,1B\n", "2: the numbers of 'MCU pin' are used"},
    {"", "Chip SEG,0,1\nLCD SEG,1,0\nCOM0,1A,1B\n", "3: the numbers of 'LCD SEG' are used"},
    {"", "SEG,COM1\n1,1A\n3,1B\n", "2: the COMs count from 1, but the SEG numbers"},
    {"", "SEG,COM1\nS5,1A\nS6,1B\n", "2: the COMs count from 1, but the SEG numbers"},
    {"wire,1", "PIN,COM0\n1,1A\n2,1B\n", "4: wire does not list 2, so 1B is left out (1 in all)"},
    {"wire,1-3", "PIN,COM0\n1,1A\n3,1B\n", "wire: the table has no pin 2"},
    {"first_seg,1", "PIN,COM0\n1,1A\n4,1B\n", "the table has no pin 2, which is counted as a SEG"},
    {"", "SEG,COM0,COM1\n0,1A,1B\nand then\n1,BAT,ON\n", "5: this looks like a row"},
    {"", "SEG,COM0,COM1\n0,1A,1B\n\nl,1C,1D\n", "5: this looks like a row"},
};

TEST_EACH(a_guess_is_reported, COUNT(guesses))
{
    ck_assert_msg(load(guesses[_i].settings, guesses[_i].table), "%s", ERROR_TEXT(&error));
    assert_contains(doubts(true), guesses[_i].doubt);
}

TEST(colons_and_points_stay_icons_until_they_are_named)
{
    static const char table[] = "SEG,COM0,COM1,COM2\n0,1A,P1,COL\n1,2A,P2,2:";

    ck_assert(load("", table));
    ck_assert_int_eq(panel.icon_count, 4);
    assert_contains(doubts(false), "add colons=COL@N");
    assert_contains(doubts(false), "add points=P1@N");
    ck_assert(load(table, "colons,col@1,*:\npoints,P*"));
    ck_assert_int_eq(panel.icon_count, 0);
    ck_assert_str_eq(cells(), "SEG,COM0,COM1,COM2\n0,1A,1DP,1:\n1,2A,2DP,2:\n");
}

TEST(a_count_of_pins_is_a_title_even_over_one_com)
{
    ck_assert_msg(load("Pins,12", ",COM0\n0,1A\n1,1B\n"), "%s", ERROR_TEXT(&error));
    ck_assert_str_eq(cells(), "SEG,COM0\n0,1A\n1,1B\n");
}

TEST(a_count_of_pins_is_a_title_over_a_corner_at_the_right)
{
    ck_assert_msg(load("Pins,12", "BP0,SEG\nBAT,S1\n"), "%s", ERROR_TEXT(&error));
    ck_assert_str_eq(panel.icons[0].name, "BAT");
}

TEST(com_and_c1_are_icons_among_the_chips_numbers)
{
    ck_assert(load("", "SEG,COM0,COM1\n0,1A,1C\n1,COM,\n2,,C1\n"));
    ck_assert_int_eq(panel.icon_count, 2);
}

static const char *const titles[] = {"Shift,2",    "shift,2",   "WIRE: 2-0",   "wire,red",
                                     "Wire COM 1", "Points,T1", "colons,none", "Load,10pF"};

TEST_EACH(a_title_that_looks_like_a_setting_changes_nothing, COUNT(titles))
{
    ck_assert_msg(load(titles[_i], wired), "%s", ERROR_TEXT(&error));
    ck_assert_str_eq(cells(), wired);
    ck_assert_uint_eq(panel.load_pf, 0);
    assert_contains(doubts(true), "1: this line is taken for a title");
}

TEST(under_the_table_it_is_a_setting)
{
    ck_assert(load("SEG,COM0\n0,1A", "Shift,2"));
    ck_assert_str_eq(cells(), "SEG,COM0\n2,1A\n");
    ck_assert_str_eq(doubts(true), "");
}

static const struct {
    const char *table, *cells;
} wordy_icons[] = {
    {"C0,C1,SEG\nPad,SEG,S0\nBAT,,S1\n", "0,Pad,SEG\n1,BAT,\n"},
    {"C0,C1,SEG\n1A,1B,0\nC0,C1,SEG\nPad,SEG,1\n", "0,1A,1B\n1,Pad,SEG\n"},
    {"PIN,0\nCOM0,SEG\nCOM1,1A\n", "0,SEG,1A\n"},
    {"COM0,SEG\n1A,0\nShift,1\nOrder,2\nduty,1\n", "0,1A\n1,Shift\n2,Order\n"},
    {"COM0 SEG\n1A 0\nWire 1\n", "0,1A\n1,Wire\n"},
    {"C0 C1 SEG Note\n1A 1B 0 top\n\nON BAT 1 foot\n", "0,1A,1B\n1,ON,BAT\n"},
    {"Size,30,12\nOutput,C0,C1\n0,SEG,ON\n\nOutput,C0,C1\n1,1A,1B\n", "0,SEG,ON\n1,1A,1B\n"},
};

TEST_EACH(no_row_is_lost_for_the_names_of_its_icons, COUNT(wordy_icons))
{
    ck_assert_msg(load("first_seg,0", wordy_icons[_i].table), "%s", ERROR_TEXT(&error));
    ck_assert_str_eq(strchr(cells(), '\n') + 1, wordy_icons[_i].cells);
    ck_assert_str_eq(doubts(true), "");
}

static const struct {
    const char *name;
    bool doubted;
} encoded[] = {
    {"\xC2", true},             /* CP1251: the letter for volts */
    {"\xB5\xB2", true},         /* GBK: one character, not micro and square */
    {"\x93\x64\x92\x72", true}, /* CP932: battery */
    {"\xBF\xC2\xB5\xB5", true}, /* CP949: temperature */
    {"\xB5g/m\xB3", false},     /* Windows-1252 */
    {"\u0412", false},          /* UTF-8 */
    {"V\n# \xC2", false},       /* Only in a comment */
};

TEST_EACH(a_name_in_an_unknown_code_page_is_reported, COUNT(encoded))
{
    char row[EXCERPT_SIZE];

    snprintf(row, sizeof row, "1,%s", encoded[_i].name);
    ck_assert(load("SEG,COM0\n0,1A", row));
    ck_assert_int_eq(panel.icon_count, 1);
    ck_assert_int_eq(strstr(doubts(true), "3: the file is not UTF-8") != NULL, encoded[_i].doubted);
}

TEST(icons_keep_the_order_of_the_file)
{
    ck_assert(load("", "SEG,0,1\nCOM0,W,X\nCOM1,Y,Z\n"));
    ck_assert_str_eq(panel.icons[1].name, "X");
}
