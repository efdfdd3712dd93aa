# A bus controller, a chip and a logic analyser that owe nothing to lcdsim: writes a capture of the
# traffic on its input. The words of the traffic:
#
#   S P       START and STOP; on SPI, CE low and high
#   70 70n    a byte, acknowledged or not; 00/E0 is MOSI and MISO
#   +250      a pause, in microseconds
#
# Variables: format=vcd|raw|logic1|logic2, bus=i2c|spi, low and high (SCL's halves) and hold (SCL
# falling to data moving) in ns, rate (samples a second), skip (samples missed at the start), times
# (how often the input is sent), origin (the first time, in seconds), and for logic1 shift=1 (8-bit
# addresses) and packets=0 (no packet IDs).

function hex(text,    digits) {
    digits = "0123456789ABCDEF"
    return 16 * index(digits, substr(text, 1, 1)) + index(digits, substr(text, 2, 1)) - 17
}

function seconds() { return sprintf("%.9f", origin + now / 1e9) }

function print_sample(    i, row) {
    if (skip-- > 0) return
    row = format == "vcd" ? sprintf("#%.0f", sampled) : sprintf("%.9f", origin + sampled / 1e9)
    for (i = 1; i <= wires; i++) {
        if (format == "raw") row = row "," level[i]
        else if (!(i in shown) || shown[i] != level[i]) row = row "\n" level[i] substr("!\"#$", i, 1)
        shown[i] = level[i]
    }
    if (format == "vcd" || format == "raw") print row
}

function set(wire, value,    time) {
    if (level[wire] == value) return
    time = rate ? (int(now * rate / 1e9) + 1) * 1e9 / rate : now
    if (time > sampled) print_sample()
    sampled = time
    level[wire] = value
}

function clock(data, answer) {
    now += hold; set(DATA, data); set(MISO, answer)
    now += low - hold; set(SCL, 1)
    now += high
}

function row2(type, rest) {
    if (format == "logic2") printf "\"%s\",\"%s\",%s,0.000000002,%s\n", toupper(bus), type, seconds(), rest
}

function start() {
    if (bus == "spi") {
        row2("enable", ",")
        set(CE, 0)
    } else {
        if (!level[SCL]) clock(1, 0)
        row2("start", ",,,")
        set(DATA, 0); now += high; set(SCL, 0)
    }
    first = 1
    packet += packets
}

function stop() {
    if (bus == "spi") {
        now += low; set(CE, 1)
        row2("disable", ",")
    } else {
        clock(0, 0); set(DATA, 1)
        row2("stop", ",,,")
    }
    now += low + high
}

function i2c_rows(value, ack,    flag) {
    flag = ack ? "true" : "false"
    if (first) {
        reading = value % 2
        address = sprintf("0x%02X", shift ? value : int(value / 2))
        row2("address", flag "," address "," (reading ? "true" : "false") ",")
    } else {
        row2("data", sprintf("%s,,,0x%02X", flag, value))
    }
    if (format == "logic1" && !(first && ack)) {
        printf "%s,%s,%s,%s,%s,%s\n", seconds(), first ? "" : packet, address,
            first ? "" : sprintf("0x%02X", value), reading ? "Read" : "Write", ack ? "ACK" : "NAK"
    }
}

function byte(word,    value, answer, bit, ack) {
    value = hex(word)
    answer = word ~ /\// ? hex(substr(word, 4)) : 0
    ack = word !~ /n$/
    if (bus == "spi") {
        row2("result", sprintf("0x%02X,0x%02X", value, answer))
        if (format == "logic1") printf "%s,%d,0x%02X,0x%02X\n", seconds(), packet, value, answer
    } else {
        i2c_rows(value, ack)
    }
    for (bit = 128; bit >= 1; bit /= 2) {
        clock(int(value / bit) % 2, int(answer / bit) % 2); set(SCL, 0)
    }
    if (bus == "i2c") {
        clock(!ack, 0); set(SCL, 0)
    }
    first = 0
}

function print_header(    names, i) {
    wires = split(bus == "spi" ? "SCK MOSI MISO CS" : "SCL SDA", names, " ")
    if (format == "vcd") {
        print "$timescale 1 ns $end\n$scope module analyser $end"
        for (i = 1; i <= wires; i++) print "$var wire 1", substr("!\"#$", i, 1), names[i], "$end"
        print "$upscope $end\n$enddefinitions $end"
    } else if (format == "raw") {
        print bus == "spi" ? "Time [s],SCK,MOSI,MISO,CS" : "Time [s],SCL,SDA"
    } else if (format == "logic1") {
        print "Time [s],Packet ID," (bus == "spi" ? "MOSI,MISO" : "Address,Data,Read/Write,ACK/NAK")
    } else {
        print "name,type,start_time,duration," \
            (bus == "spi" ? "\"mosi\",\"miso\"" : "\"ack\",\"address\",\"read\",\"data\"")
    }
}

BEGIN {
    SCL = 1; DATA = 2; MISO = 3; CE = 4
    if (bus == "") bus = "i2c"
    if (low == "") low = 1400
    if (high == "") high = 1100
    if (hold == "") hold = 300
    if (times == "") times = 1
    if (packets == "") packets = 1
    level[SCL] = level[DATA] = bus == "i2c"; level[MISO] = 0; level[CE] = 1
    now = 10000
    print_header()
}

{ for (i = 1; i <= NF; i++) words[++count] = $i }

END {
    while (times-- > 0) {
        for (w = 1; w <= count; w++) {
            if (words[w] == "S") start()
            else if (words[w] == "P") stop()
            else if (words[w] ~ /^\+/) now += 1000 * words[w]
            else byte(words[w])
        }
    }
    print_sample()
    sampled += rate ? 8e9 / rate : 10000
    print_sample()
}
