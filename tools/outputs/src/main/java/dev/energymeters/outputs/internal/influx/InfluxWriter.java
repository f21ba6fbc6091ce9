package dev.energymeters.outputs.internal.influx;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.energymeters.outputs.internal.format.LabelledReading;
import dev.energymeters.outputs.internal.format.LineProtocol;
import dev.energymeters.outputs.internal.server.DeliveryException;
import dev.energymeters.outputs.internal.server.DeliveryException.Fault;
import dev.energymeters.outputs.internal.server.Rejections;
import dev.energymeters.outputs.internal.server.ServerConnection;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Posts points, and reads from the answer what became of them. */
record InfluxWriter(HttpClient http, URI uri, Login login) implements ServerConnection {

    private static final int LONGEST_ANSWER = 4 << 20;

    /** InfluxDB parses no point with more than 65,535 bytes of tags, and a character can take three. */
    private static final int LONGEST_SURE_POINT = 20_000;

    private static final int UNPROCESSABLE_CONTENT = 422;
    private static final int TOO_MANY_REQUESTS = 429;

    /** How versions 2 and 3 complain of a write without points, once all else about it is right. */
    private static final Pattern NO_POINTS = Pattern.compile(
            "(?i)requires points|(write|body|payload)\\D{0,8} empty|empty (write|body|payload|request)");

    private static final Pattern DROPPED = Pattern.compile("(?s)partial write.* dropped=(\\d{1,9})");
    private static final Pattern REJECTED_LINE = Pattern.compile("\"line_number\"\\s*:");

    /**
     * How a request proves who sends it.
     *
     * @param header the value of {@code Authorization}, or empty
     * @param secrets what must not be shown if an answer repeats it
     * @param advice for the user, if the server is not satisfied
     */
    record Login(String header, List<String> secrets, String advice) {

        String hideIn(String text) {
            return secrets.stream().reduce(text, (hidden, secret) -> hidden.replace(secret, "***"));
        }
    }

    private record Answer(int status, String body) {

        /** A web page that answers 200 has stored nothing. */
        boolean confirms() {
            return status / 100 == 2 && body.isBlank();
        }

        boolean blamesPoints() {
            return (status == HttpURLConnection.HTTP_BAD_REQUEST && !isOfAWebServer())
                    || status == HttpURLConnection.HTTP_ENTITY_TOO_LARGE
                    || status == UNPROCESSABLE_CONTENT;
        }

        /** As when it has been switched to HTTPS. InfluxDB's own JSON may quote a point, with any words in it. */
        private boolean isOfAWebServer() {
            return !body.stripLeading().startsWith("{") && (body.contains("HTTPS") || body.contains("<html"));
        }

        boolean isOutage() {
            // Version 1 answers 500 for a retention policy that does not exist.
            return (status >= HttpURLConnection.HTTP_INTERNAL_ERROR && !body.contains("retention policy not found"))
                    || status == HttpURLConnection.HTTP_CLIENT_TIMEOUT
                    || status == TOO_MANY_REQUESTS;
        }

        /** How many points it left out while it stored the rest; 0 if it does not say that it did. */
        int leftOut(boolean isOneShard) {
            if (body.contains("partial write of line protocol")) {
                return (int) REJECTED_LINE.matcher(body).results().count();
            }
            Matcher dropped = DROPPED.matcher(body);
            return isOneShard && dropped.find() && !body.contains("unable to parse")
                    ? Integer.parseInt(dropped.group(1))
                    : 0;
        }
    }

    /** Every version checks the login and the database's name before it looks for points. */
    void check() throws DeliveryException, InterruptedException {
        Answer answer = post("");
        if (!answer.confirms()
                && !(answer.blamesPoints() && NO_POINTS.matcher(answer.body()).find())) {
            throw failure(answer);
        }
    }

    @Override
    public Rejections write(List<LabelledReading> readings) throws DeliveryException, InterruptedException {
        List<String> points = readings.stream()
                .map(each -> LineProtocol.point(each.reading(), each.labels()))
                .toList();
        Answer answer = post(String.join("\n", points) + "\n");
        if (answer.confirms()) {
            return Rejections.NONE;
        }
        if (!answer.blamesPoints()) {
            throw failure(answer);
        }
        int leftOut = answer.leftOut(isOneShard(readings));
        // Where version 1 reports a conflict, it keeps quiet about the lines that it could not parse.
        boolean mayHideMore = points.stream().anyMatch(point -> point.length() > LONGEST_SURE_POINT);
        if (leftOut == 0 || leftOut > readings.size() || mayHideMore) {
            throw new DeliveryException(Fault.CONTENT, describe(answer));
        }
        return new Rejections(leftOut, describe(answer), readings);
    }

    @Override
    public void close() {
        // The HTTP client keeps its own sockets, and drops that of a request when its thread is interrupted.
    }

    /** InfluxDB reports the dropped points of one shard only, and shards begin on a full minute. */
    private static boolean isOneShard(List<LabelledReading> readings) {
        return readings.stream()
                        .map(each -> each.reading().timestamp().truncatedTo(ChronoUnit.MINUTES))
                        .distinct()
                        .count()
                == 1;
    }

    private Answer post(String lines) throws DeliveryException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(uri)
                .header("Content-Type", "text/plain; charset=utf-8")
                .POST(HttpRequest.BodyPublishers.ofByteArray(lines.getBytes(UTF_8)));
        if (!login.header().isEmpty()) {
            request.header("Authorization", login.header());
        }
        var body = new ByteArrayOutputStream();
        try {
            int status = http.send(
                            request.build(),
                            BodyHandlers.ofByteArrayConsumer(
                                    chunk -> chunk.filter(bytes -> body.size() < LONGEST_ANSWER)
                                            .ifPresent(body::writeBytes)))
                    .statusCode();
            return new Answer(status, body.toString(UTF_8));
        } catch (IOException e) {
            throw DeliveryException.ofNetwork(e);
        }
    }

    private DeliveryException failure(Answer answer) {
        boolean denied = answer.status() == HttpURLConnection.HTTP_UNAUTHORIZED
                || answer.status() == HttpURLConnection.HTTP_FORBIDDEN;
        return new DeliveryException(
                answer.isOutage() ? Fault.OUTAGE : Fault.SETUP,
                describe(answer) + (denied ? " " + login.advice() : ""));
    }

    private String describe(Answer answer) {
        boolean foreign = answer.status() < HttpURLConnection.HTTP_BAD_REQUEST;
        return DeliveryException.tidy("It answered " + answer.status()
                + (foreign ? ", as no write URL of InfluxDB does" : " " + login.hideIn(answer.body())));
    }
}
