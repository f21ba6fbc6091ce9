package dev.energymeters.consumption.internal.source;

import dev.energymeters.readings.internal.Reading;
import dev.energymeters.spi.internal.TextFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.function.Consumer;

/** Reads a file that {@code poll} has printed, whichever format and encoding it has. It may be a pipe. */
public final class ReadingFiles {
    private static final int START_BYTES = 1 << 16;
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    private ReadingFiles() {}

    public static CounterSource read(InputStream file, CounterChoice choice, Consumer<String> log) throws IOException {
        var in = new BufferedInputStream(file, START_BYTES);
        in.mark(START_BYTES);
        byte[] start = in.readNBytes(START_BYTES);
        in.reset();
        Charset charset = TextFiles.charsetOf(withoutCutCharacter(start));
        String opening = new String(start, charset);
        if (opening.startsWith(BYTE_ORDER_MARK)) {
            opening = opening.substring(1);
            in.skipNBytes(BYTE_ORDER_MARK.getBytes(charset).length);
        }
        var input = new WatchedInput(in);
        var counters = new CollectedCounters(choice);
        try {
            var rows = new RowSink(counters, input, log);
            CsvReadings csv = CsvReadings.startingWith(opening);
            if (csv != null) {
                csv.read(new InputStreamReader(input, charset), rows);
            } else if (opening.strip().matches("(?s)(\\[\\s*)?\\{.*")) {
                JsonReadings.read(input, charset, rows);
            } else {
                throw new SourceException(explain(opening));
            }
            return counters;
        } catch (IOException | RuntimeException e) {
            counters.close();
            throw e;
        }
    }

    private static String explain(String opening) {
        if (opening.isBlank()) {
            return "It is empty.";
        }
        if (opening.startsWith("PK")) {
            return "It is a spreadsheet or an archive. Give the file as poll wrote it.";
        }
        return "It is neither a history file nor the JSON or CSV that poll writes, whose first line is "
                + String.join(",", Reading.FIELDS) + ".";
    }

    /** Half a character at the end would make all the rest seem to be no UTF-8. */
    private static byte[] withoutCutCharacter(byte[] start) {
        int length = start.length;
        while (length > Math.max(2, start.length - 4) && start[length - 1] < 0) {
            length--;
        }
        return Arrays.copyOf(start, length);
    }
}
