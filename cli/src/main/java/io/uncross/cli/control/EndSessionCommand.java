package io.uncross.cli.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.protocol.UncrossException;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "end-session",
        description = {
            "Ends a session of a running node, or all sessions of an account. Run it on the node's machine.",
            "The client does not reconnect by itself. To keep its owner out, revoke the key."
        },
        footer = {"", "Examples:", "  uncross end-session venue 17", "  uncross end-session venue --account alice"})
public final class EndSessionCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "DIR", description = "The node's data directory.")
    private Path directory = Path.of("");

    @Parameters(index = "1", arity = "0..1", paramLabel = "ID", description = "A session's id, from uncross status.")
    private @Nullable Long id;

    @Option(names = "--account", paramLabel = "NAME", description = "End all sessions of this account.")
    private @Nullable String account;

    @Override
    public Integer call() throws IOException {
        if ((id == null) == (account == null)) {
            throw UncrossException.unusable("give either a session's id or --account");
        }
        String request = account == null
                ? ControlServer.END_SESSION + "?" + id
                : ControlServer.END_ACCOUNT + "?" + URLEncoder.encode(account, UTF_8);
        System.out.print(ControlClient.ask(directory, "POST", request));
        return 0;
    }
}
