package dev.energymeters.consumption.internal.source;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.energymeters.spi.internal.SafeText;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the JSON of {@code poll}: an object for each reading, whose further members are labels. */
public final class JsonReadings {
    private static final int SKIPPED_AT_ONCE = 4096;
    private static final JsonFactory JSON = new JsonFactory();

    private JsonReadings() {}

    /** An object of texts. Throws {@link SourceException}. */
    public static Map<String, String> labels(String object) {
        try (JsonParser json = JSON.createParser(object)) {
            var labels = new LinkedHashMap<String, String>();
            json.nextToken();
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                labels.put(name, textOf(json));
            }
            return labels;
        } catch (IOException e) {
            throw new SourceException("Its labels are damaged.");
        }
    }

    static void read(InputStream in, Charset charset, RowSink rows) throws IOException {
        // Jackson is much faster on bytes than on characters.
        try (JsonParser json = charset.equals(StandardCharsets.UTF_8)
                ? JSON.createParser(in)
                : JSON.createParser(new InputStreamReader(in, charset))) {
            try {
                for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                    long line = json.currentTokenLocation().getLineNr();
                    if (token == JsonToken.START_OBJECT) {
                        rows.accept(line, new Members(json)::toRow);
                    } else if (token != JsonToken.START_ARRAY && token != JsonToken.END_ARRAY) {
                        rows.reject(line, "It is no JSON object.");
                    }
                }
            } catch (JsonProcessingException e) {
                long line = json.currentLocation().getLineNr();
                if (!rows.isInOpenRow()) {
                    skipZeros(json, in);
                }
                rows.reject(line, "It is no well-formed JSON.");
            }
        }
    }

    /** Goes to the file's end if nothing follows but the zero bytes that a power cut leaves. */
    private static void skipZeros(JsonParser json, InputStream in) throws IOException {
        var buffered = new ByteArrayOutputStream();
        if (json.releaseBuffered(buffered) < 0) {
            return;
        }
        byte[] bytes = buffered.toByteArray();
        while (Arrays.equals(bytes, new byte[bytes.length])) {
            bytes = new byte[SKIPPED_AT_ONCE];
            if (in.read(bytes, 0, bytes.length) < 0) {
                return;
            }
        }
    }

    /** The members of one object, as text. One that is missing or null is empty. */
    private static final class Members {
        private String timestamp = "";
        private String meter = "";
        private String tag = "";
        private String value = "";
        private String text = "";
        private String unit = "";
        private String status = "";
        private final List<Map.Entry<String, String>> labels = new ArrayList<>();

        Members(JsonParser json) throws IOException {
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                String content = textOf(json);
                switch (name) {
                    case "timestamp" -> timestamp = content;
                    case "meter" -> meter = content;
                    case "tag" -> tag = content;
                    case "value" -> value = content;
                    case "text" -> text = content;
                    case "unit" -> unit = content;
                    case "status" -> status = content;
                    case "error" -> {}
                    default -> labels.add(Map.entry(name, content));
                }
            }
        }

        ReadingRow toRow() {
            return new ReadingRow(
                    ReadingRow.parseTime(ReadingRow.required("timestamp", timestamp)),
                    ReadingRow.required("meter", meter),
                    ReadingRow.required("tag", tag),
                    ReadingRow.isOk(status),
                    unit,
                    text,
                    () -> value.isEmpty() ? Optional.empty() : Optional.of(number(value)),
                    this::labels);
        }

        private Map<String, String> labels() {
            var byName = new LinkedHashMap<String, String>();
            labels.forEach(label -> byName.put(label.getKey(), label.getValue()));
            return byName;
        }
    }

    private static BigDecimal number(String text) {
        try {
            return new BigDecimal(text);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("The value " + SafeText.quote(text) + " is no number.", e);
        }
    }

    private static String textOf(JsonParser json) throws IOException {
        JsonToken token = json.nextToken();
        json.skipChildren();
        return token == null || token == JsonToken.VALUE_NULL || token.isStructStart() ? "" : json.getText();
    }
}
