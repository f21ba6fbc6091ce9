package dev.energymeters.outputs.internal.influx;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.sun.net.httpserver.HttpServer;
import dev.energymeters.outputs.internal.SampleReadings;
import dev.energymeters.outputs.internal.format.LabelledReading;
import dev.energymeters.outputs.internal.server.Credentials;
import dev.energymeters.outputs.internal.server.DeliveryException;
import dev.energymeters.outputs.internal.server.DeliveryException.Fault;
import dev.energymeters.outputs.internal.server.Rejections;
import dev.energymeters.outputs.internal.server.ServerConnection;
import dev.energymeters.outputs.internal.server.TrustedAuthorities;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a mock that answers as the manuals and the source code of InfluxDB 2 and 3 say. */
class InfluxDestinationTest {

    private static final String TOKEN = "s3cr3t==";

    private HttpServer server;
    private volatile int status = 204;
    private volatile String answer = "";
    private volatile String request;

    @BeforeEach
    void serve() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        server.createContext("/", exchange -> {
            request = exchange.getRequestURI() + "|"
                    + exchange.getRequestHeaders().getFirst("Authorization") + "|"
                    + new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            byte[] body = answer.getBytes(UTF_8);
            exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @ParameterizedTest
    @CsvSource({
        "/api/v2/write?org=me@example.com&bucket=b&precision=s, /api/v2/write?org=me%40example.com&bucket=b|Token s3cr3t==",
        "/api/v3/write_lp?db=energy, /api/v3/write_lp?db=energy|Bearer s3cr3t==",
        "/write?db=energy&u=me, /write?db=energy|Basic bWU6cHc="
    })
    void logsInAsEachVersionWants(String path, String expected) throws Exception {
        assertThat(at(path).connect().write(SampleReadings.counters(1))).isEqualTo(Rejections.NONE);

        assertThat(request)
                .isEqualTo(
                        expected
                                + "|energymeters,meter=Main,tag=ActiveEnergy,unit=kWh value=0,status=\"OK\" 1772366400000000000\n");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "400|{\"code\":\"invalid\",\"message\":\"writing requires points\"}|",
                "400|incoming write was empty|",
                "400|{\"error\":\"database is required\"}|SETUP",
                "400|{\"error\":\"db name cannot be empty\"}|SETUP",
                "401|{\"code\":\"unauthorized\",\"message\":\"Token s3cr3t== is not known\"}|SETUP",
                "404|{\"code\":\"not found\",\"message\":\"bucket \\\"b\\\" not found\"}|SETUP",
                "200|<html>Sign in</html>|SETUP",
                "302|''|SETUP",
                "429|''|OUTAGE",
                "503|''|OUTAGE"
            })
    void checksTheSetupWithoutStoringAnything(int code, String body, Fault expected) {
        status = code;
        answer = body;

        DeliveryException thrown = catchThrowableOfType(DeliveryException.class, at("/api/v2/write?bucket=b")::connect);

        assertThat(thrown == null ? null : thrown.fault()).isEqualTo(expected);
        assertThat(String.valueOf(thrown)).doesNotContain(TOKEN);
        assertThat(request).endsWith("|");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "422|{\"message\":\"failure writing points to database: partial write: field type conflict dropped=3\"}|3",
                "400|{\"error\":\"partial write of line protocol occurred\",\"data\":[{\"line_number\":2},{\"line_number\":3}]}|2"
            })
    void believesAPartialWrite(int code, String body, int rejected) throws Exception {
        ServerConnection connection = at("/api/v2/write?bucket=b").connect();
        status = code;
        answer = body;

        assertThat(connection.write(SampleReadings.counters(5)))
                .returns(rejected, Rejections::count)
                .returns(SampleReadings.counters(5), Rejections::suspects)
                .returns(List.of(), Rejections::known);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "400|{\"code\":\"invalid\",\"message\":\"unable to parse 'x': missing fields\"}|CONTENT",
                "400|{\"error\":\"partial write: unable to parse 'x': duplicate tags dropped=0\"}|CONTENT",
                "400|{\"error\":\"parsing failed for write_lp endpoint\",\"data\":{\"line_number\":2}}|CONTENT",
                "400|{\"error\":\"unable to parse 'energymeters,link=HTTPS,note=<html>': bad point\"}|CONTENT",
                "400|Client sent an HTTP request to an HTTPS server.|SETUP",
                "400|<html>Bad Request</html>|SETUP",
                "413|''|CONTENT",
                "404|''|SETUP",
                "500|{\"error\":\"timeout\"}|OUTAGE"
            })
    void knowsWhatToBlameForAFailedWrite(int code, String body, Fault expected) throws Exception {
        ServerConnection connection = at("/api/v2/write?bucket=b").connect();
        status = code;
        answer = body;

        assertThat(catchThrowableOfType(DeliveryException.class, () -> connection.write(SampleReadings.counters(5))))
                .returns(expected, DeliveryException::fault);
    }

    @Test
    void doubtsTheCountOfAPartialWriteThatHadAnOverlongPoint() throws Exception {
        ServerConnection connection = at("/write?db=b").connect();
        status = 400;
        answer = "{\"error\":\"partial write: field type conflict dropped=1\"}";
        var overlong = new LabelledReading(
                SampleReadings.counter(1), Map.of("note", "€".repeat(30_000)), SampleReadings.INTERVAL);
        List<LabelledReading> batch = List.of(SampleReadings.unlabelled(SampleReadings.counter(0)), overlong);

        assertThat(catchThrowableOfType(DeliveryException.class, () -> connection.write(batch)))
                .returns(Fault.CONTENT, DeliveryException::fault);
    }

    @Test
    void takesOnlyAWriteUrl() {
        assertThatThrownBy(() -> at("/ping")).hasMessageContaining("must have the path /write");
    }

    private InfluxDestination at(String path) {
        return new InfluxDestination(
                "http://127.0.0.1:" + server.getAddress().getPort() + path,
                new Credentials(Map.of("INFLUX_TOKEN", TOKEN, "INFLUX_PASSWORD", "pw"), 1),
                TrustedAuthorities.OF_JAVA);
    }
}
