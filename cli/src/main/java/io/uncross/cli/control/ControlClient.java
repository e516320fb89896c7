package io.uncross.cli.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.journal.History;
import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.ControlCharacters;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.file.Path;

/** Asks the node that runs in a directory. */
final class ControlClient {
    private static final int TIMEOUT_MILLIS = 30_000;

    private ControlClient() {}

    /**
     * The node's answer, fit for a terminal.
     *
     * @throws UncrossException if no node runs there, or it refuses
     */
    static String ask(Path directory, String method, String request) throws IOException {
        History.open(directory); // Says what is wrong if it is no data directory.
        ControlFile file = ControlFile.read(directory).orElseThrow(() -> notRunning(directory));
        HttpURLConnection connection =
                (HttpURLConnection) URI.create("http://" + ControlServer.HOST + ":" + file.port() + request)
                        .toURL()
                        .openConnection(Proxy.NO_PROXY);
        connection.setRequestMethod(method);
        connection.setRequestProperty("Authorization", file.authorization());
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout(TIMEOUT_MILLIS);
        connection.setReadTimeout(TIMEOUT_MILLIS);
        try {
            return switch (connection.getResponseCode()) {
                case HttpURLConnection.HTTP_OK -> read(connection.getInputStream());
                case HttpURLConnection.HTTP_CONFLICT ->
                    throw UncrossException.failed(
                            read(connection.getErrorStream()).strip());
                default -> throw notRunning(directory); // Another program has the port of a node that was killed.
            };
        } catch (ConnectException killed) {
            throw notRunning(directory);
        } catch (SocketTimeoutException e) {
            throw UncrossException.failed("the node in " + directory + " does not answer", e);
        } catch (IOException e) {
            throw UncrossException.failed("cannot ask the node in " + directory, e);
        } finally {
            connection.disconnect();
        }
    }

    private static String read(InputStream body) throws IOException {
        return ControlCharacters.escape(new String(body.readAllBytes(), UTF_8), "\n");
    }

    private static UncrossException notRunning(Path directory) {
        return UncrossException.failed("no node is serving " + directory + ", or it is still starting");
    }
}
