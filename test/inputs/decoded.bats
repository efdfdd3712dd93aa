#!/usr/bin/env bats
# Text from decoders. Every text switches a PCF8553 on, gives it the byte 81h, and reads that back.
# shellcheck disable=SC2016

load ../support/common
load support

setup() {
    common_setup
}

# plays FILE: it lights the two elements with no fault, and its read is really compared.
plays() {
    gives '0/0 0/7' "$@"
}

# misread FILE SCRIPT: with the read's byte changed by a sed script, the model disagrees.
misread() {
    sed "$2" "$1" >changed
    gives '0/0 0/7 capture-mismatch' changed
}

# sent FILE [OPTION...]: the I2C traffic that reached the board.
sent() {
    lcdsim replay "$@" --record sent.lcd >/dev/null 2>&1 || return
    sed -n 's/^i2c //p' sent.lcd | xargs
}

logic_1() {
    cat <<'END'
Time [s], Analyzer Name, Decoded Protocol Result
0.000900000000000,Async Serial,"
0.001000000000000,I2C,Setup Write to [p (0x70)] + ACK
0.001100000000000,I2C,'2' (0x02) + ACK
0.001150000000000,Async Serial,COMMA
0.001200000000000,I2C,'1' (0x01) + ACK
0.001300000000000,I2C,'0' (0x00) + ACK
0.001400000000000,I2C,'129' (0x81) + ACK
0.002000000000000,I2C,Setup Write to [p (0x70)] + ACK
0.002100000000000,I2C,'4' (0x04) + ACK
0.002200000000000,I2C,Setup Read to [q (0x71)] + ACK
0.002300000000000,I2C,'129' (0x81) + NAK
END
}

@test "Logic 1's decoded protocol results: whole, pasted in part, and in each radix" {
    logic_1 | sed 2d >whole
    plays whole
    said '70h is taken as 8'
    misread whole '$s/0x81/0x80/'
    grep I2C whole | cut -d, -f2- >no_times
    plays no_times
    said 'the text has no times'
    cut -d, -f2 no_times | plays -
    sed "s/'\([0-9]*\)' (0x..)/\1/; s/. (0x7.)/56/" whole | plays -
    sed "s/'129' (0x81)/0b  1000  0001/" whole | plays -
    sed 's/ (0x..)//' whole | refuses "<stdin>:2: 'p' is not a byte" -
    tr ',.' ';,' <whole | plays -
    tr , '\t' <whole | plays -
    sed '2s/^[^,]*//' whole | refuses '<stdin>:3: ' -
    sed '6s/\./,/' whole | refuses '<stdin>:6: ' -
    sed '6s/I2C/I2C 2/' whole | refuses "two buses, 'I2C' and 'I2C 2'" -
    sed '1s/\[s\]/[ms]/; s/^0\.00\(.\)/\1./' whole >ms
    [ "$(lcdsim replay - --explain <ms)" = "$(lcdsim replay - --explain <whole)" ]
    [ "$(sent "$ROOT/test/inputs/captures/decoded_result.csv" --chip pcf85162)" = 'S 70 48 P' ]
}

@test "Logic 1's characters that look like CSV or a comment are bytes" {
    printf '%s + ACK\n' 'Setup Write to [8 (0x38)]' '0x04' '" (0x22)' '# (0x23)' '+ (0x2B)' '> (0x3E)' \
        '; (0x3B)' "' ' (0x20)" 'COMMA (0x2C)' '" (0x22)' >marks
    [ "$(sent marks)" = 'S 70 04 22 23 2B 3E 3B 20 2C 22 P' ]
    [ "$(sent "$ROOT/test/inputs/captures/quote_byte.csv" --chip pcf85162)" = 'S 70 C1 00 22 60 22 66 P S 70 49 P' ]
}

@test "Logic 1's SPI results are told apart by their pauses" {
    printf '%s,SPI,MOSI: 0x%s;  MISO: 0x%s\n' 0.0010 02 00 0.0011 01 00 0.0012 00 00 0.0013 81 00 \
        0.0020 84 00 0.0021 00 81 >spi
    plays spi
    said 'a pause is taken'
    misread spi '$s/0x81/0x80/'
    cut -d, -f2- spi | refuses 'without times' -
}

@test "Logic 2's terminal" {
    cat >terminal <<'END'
write to 0x38 ack data: 0x02 0x01 0x00 0x81 0x00

// An 8-bit reading would make this the display too.
write to 0x70 ack data: 0x04 0xFF
write to 0x38 ack data: 0x04
read to 0x38 ack data: 0x81 0x00
END
    plays terminal
    misread terminal '$s/0x00/0x01/'
    echo 'write to 0x38 nak' | gives 'capture-mismatch' -
    sed '1s/0x00 0x81/0x00, 0x81/' terminal | plays -
    { echo '```' && sed '1s/write/wrote/' terminal && echo '```'; } | outcome -
    said 'line 2 is not decoded traffic'
    sed '5s/write/wrote/' terminal | refuses "<stdin>:5: 'wrote to" -
}

@test "sigrok-cli's and PulseView's annotations of I2C" {
    capture a.vcd "$I2C"
    to_sr a.vcd a.sr
    sigrok-cli -i a.sr -P i2c:scl=SCL:sda=SDA --protocol-decoder-samplenum >numbered
    plays numbered
    said 'no --sample-rate'
    misread numbered 's/read: 81/read: 80/'
    cut -d' ' -f2- numbered | grep -v ACK | plays -
    sed 's/\(Address write:\) 38/\1 70/; s/\(Address read:\) 38/\1 71/' numbered | plays -
    sed '0,/ ACK/s/ ACK/ NACK/' numbered | gives '0/0 0/7 capture-mismatch' -
    { sed -n 's/i2c-1: \([01]\)$/I²C: Bits: \1/p' numbered numbered &&
        sed '/: [01]$/d; s/i2c-1:/I²C: Address\/Data:/' numbered; } >pulseview
    plays pulseview
    lcdsim replay pulseview --sample-rate 10kHz --explain >explained 2>stderr
    lacks "$(cat stderr)" 'no effect'
    contains "$(head -n 1 explained)" '12.50'
    sed '/write: 81/s/i2c-1:/i2c-1/' numbered | refuses 'is not decoded I2C' -
    cut -d' ' -f2- numbered | sed '/write: 81/s/i2c-1: //' | refuses 'is not decoded I2C' -
    sed '/write: 81/s/.*/&\n1-2 eeprom24xx-1: Byte write: 00/' numbered | plays -
    lacks "$(cat stderr)" outside
    cut -d' ' -f2- numbered | sed '/write: 81/i i2c-1: Stop' | gives capture-mismatch -
    said 'this byte is outside any transfer'
    sort -k4 pulseview | refuses 'sort -n' -
    grep Bits pulseview | refuses 'no I2C or SPI traffic' -
}

@test "sigrok-cli's and PulseView's annotations of SPI" {
    capture a.vcd "$SPI" bus=spi
    to_sr a.vcd a.sr
    decode() {
        sigrok-cli -i a.sr -P spi:clk=SCK:mosi=MOSI:miso=MISO:cs=CS "$@"
    }
    decode -A spi=mosi-transfer --protocol-decoder-samplenum >transfers
    plays transfers
    said 'one transfer on MOSI'
    cut -d' ' -f2- transfers | plays -
    { echo '1-2 SPI: MISO transfer: FF FF' && echo '1-2 SPI: MOSI data: 02' &&
        sed 's/spi-1/SPI: MOSI transfer/' transfers; } | plays -
    decode -A spi=mosi-data | refuses 'spi=mosi-transfer' -
    decode | refuses 'spi=mosi-transfer' -
}

@test "DSView's exports" {
    printf '%s\n' Start 'Address write: 70' Write ACK 'Data write: '{02,01,00,81} Stop \
        Start 'Address write: 70' ACK 'Data write: 04' ACK 'Start repeat' 'Address read: 71' ACK \
        'Data read: 81' NACK Stop |
        awk 'BEGIN { print "Id,Time[ns],1:I²C: Bits,1:I²C: Address/Data" }
             { print NR "," NR "00000.00,1," $0; print NR "," NR "00001.00,0," }' >i2c.csv
    plays i2c.csv
    misread i2c.csv 's/read: 81/read: 80/'
    sed 's/write: 70/write: 112/' i2c.csv | refuses "<stdin>:4: '112' is not 2 hex digits" -
    cut -d, -f1-3 i2c.csv | refuses 'none of the rows' -
    printf 'Id,Time[ns],1:SPI: MISO transfer,1:SPI: MOSI transfer\n0,1000.00,FF FF FF FF,02 01 00 81\n' | plays -
    { echo 'Id,Time[ns],0:SPI: MOSI data' && printf '1,%s000.00,%s\n' 10 02 20 01 90 04 100 81; } | plays -
}

@test "Total Phase's exports" {
    cat >i2c.csv <<'END'
# Total Phase Data Center(tm)
#
# Level,Index,m:s.ms.us,Dur,Len,Err,S/P,Addr,Record,Data
0,0,0:00.000.000,,,,,,Capture started,[Mon Jan  5 10:00:00 2026]
0,1,1:02.003.004,110.600 us,4 B,,SP,38,Write Transaction,02 01 00 81
0,2,1:02.004.000,45.000 us,1 B,,S,38,Write Transaction,04
0,3,1:02.004.050,70.000 us,2 B,,SP,38,Read Transaction,81 00*
0,4,1:03.000.000,,,,,,Capture stopped,[Mon Jan  5 10:01:03 2026]
END
    plays i2c.csv
    lcdsim replay i2c.csv --explain >explained
    contains "$(head -n 1 explained)" '62.003'
    misread i2c.csv 's/81 00\*/80 00*/'
    misread i2c.csv 's/00 81/00 81*/'
    sed '7a 0,4,1:02.005.000,25.000 us,0 B,,SP,38*,Write Transaction,' i2c.csv | gives '0/0 0/7 capture-mismatch' -
    sed 's/4 B/40 B/; s/00 81/00 81.../' i2c.csv >cut.csv
    run -1 lcdsim replay cut.csv
    contains "$output" 'cut.csv:5: failed: the line shows only the first 4 bytes'
    printf '0,1,0:00.00%s.000,9 us,%s B,,Transaction,%s\n' 1 4 '0200 0100 0000 8100' 2 2 '8400 0081' >spi.csv
    plays spi.csv
    misread spi.csv 's/0081/0080/'
}

@test "Linux's trace of I2C" {
    cat >trace <<'END'
# tracer: nop
  clock-412  [001] .....  812.000090: sched_switch: prev_comm=a,b prev_pid=412
  clock-412  [001] .....  812.000100: i2c_write: i2c-1 #0 a=038 f=0000 l=4 [02-01-00-81]
  clock-412  [001] .....  812.000300: i2c_result: i2c-1 n=1 ret=1
  kworker/0:1-45  [000] .....  812.000400: i2c_write: i2c-1 #0 a=070 f=0000 l=90 [04-ff]
  kworker/0:1-45  [000] .....  812.000500: i2c_result: i2c-1 n=1 ret=1
  clock-412  [001] .....  812.001000: i2c_write: i2c-1 #0 a=038 f=0000 l=1 [04]
  clock-412  [001] .....  812.001001: i2c_read: i2c-1 #1 a=038 f=0001 l=2
  clock-412  [001] .....  812.001200: i2c_reply: i2c-1 #1 a=038 f=0001 l=2 [81-00]
  clock-412  [001] .....  812.001201: i2c_result: i2c-1 n=2 ret=2
END
    sed 's/f=00/f=02/' trace | plays - # I2C_M_DMA_SAFE changes no traffic.
    lacks "$(cat stderr)" flag
    sed '3s/f=0000/f=1000/; 7s/f=0000/f=5010/' trace | plays -
    same "$(grep -o 'line [0-9]* has the flag [A-Z2_]*' stderr | cut -d' ' -f2,6 | xargs)" \
        '3 I2C_M_IGNORE_NAK 7 I2C_M_TEN 7 I2C_M_NOSTART'
    plays trace
    misread trace 's/81-00/81-01/'
    grep i2c_write trace | sed 's/.*: i2c_/> > i2c_/' | plays -
    sed '4s/ret=1/ret=-6/; 7,$d' trace | gives capture-mismatch -
    sed '5s/i2c-1/i2c-0/' trace | refuses "<stdin>:5: the text holds two buses, 'i2c-1' and 'i2c-0'" -
    sed '7s/]$//' trace | refuses '<stdin>:7: ' -
    sed '3s/l=4/l=70/' trace >short
    run -1 lcdsim replay short
    contains "$output" 'short:3: failed: the line shows only the first 4 bytes'
}

@test "an option that the file has no use for is pointed out" {
    echo 'write to 0x38 ack data: 0x02 0x01 0x00 0x81' | plays - --map scl=D0 --sample-rate 1MHz --threshold 1V
    same "$(grep -o -- '--[a-z-]* had no effect' stderr | cut -d' ' -f1 | xargs)" '--map --sample-rate --threshold'
}

@test "an SMBus write is read from its I2C events, and is named if it has none" {
    printf 'py-7 [000] .... 10.06%s\n' '1: smbus_write: i2c-1 a=038 f=0000 c=2 BYTE_DATA l=1 [01]' \
        '2: i2c_write: i2c-1 #0 a=038 f=0000 l=2 [02-01]' '3: i2c_result: i2c-1 n=1 ret=1' \
        '4: smbus_result: i2c-1 a=038 f=0000 c=2 BYTE_DATA wr res=0' \
        '5: smbus_write: i2c-1 a=038 f=0000 c=4 BYTE_DATA l=1 [81]' \
        '6: i2c_write: i2c-1 #0 a=038 f=0000 l=2 [04-81]' >trace
    plays trace
    lacks "$(cat stderr)" smbus
    sed 2,3d trace | gives never-enabled -
    said 'line 1 is an smbus_write with no i2c_write'
    sed 6d trace | outcome -
    said 'line 5 is an smbus_write with no i2c_write'
    grep smbus trace | refuses 'smbus are not read' -
}

@test "addresses that are the display's both in 7 bits and in 8 are taken as 7, with a remark" {
    printf '%s + ACK\n' 'Setup Write to [0x70]' 0x04 0xFF 'Setup Write to [0x38]' 0x02 0x01 0x00 0x81 | plays -
    said '70h is taken as 7 bits, so it is another part'
}

@test "Linux's trace of SPI" {
    printf 'sh-65 [000] ..... 10.06%s\n' '1: spi_message_start: spi0.0 004372ce45' \
        '2: spi_set_cs: spi0.0 activate' '3: spi_transfer_start: spi0.0 0018882a07 len=2 tx=[02-01] rx=[]' \
        '4: spi_transfer_stop: spi0.0 0018882a07 len=2 tx=[02-01] rx=[]' \
        '5: spi_transfer_start: spi0.0 0018882a07 len=1 tx=[] rx=[55]' \
        '6: spi_transfer_start: spi0.0 0018882a07 len=1 tx=[81] rx=[]' \
        '7: spi_set_cs: spi0.0 deactivate' '8: spi_message_done: spi0.0 004372ce45 len=4/4' \
        '9: spi_transfer_start: spi0.0 0018882a07 len=2 tx=[05-00] rx=[]' | plays -
}

@test "a table whose traffic all goes to another address names it, and the key for it" {
    gives 'no-traffic wrong-chip' "$ROOT/test/inputs/captures/other_address.csv" --chip pcf85162
    said 39h
    said sa0=1
}
