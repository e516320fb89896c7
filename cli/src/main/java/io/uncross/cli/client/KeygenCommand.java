package io.uncross.cli.client;

import io.uncross.protocol.session.SigningKey;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "keygen",
        description = "Makes an Ed25519 key pair, and prints the public key for register_key.",
        footer = {"", "Example:", "  uncross keygen alice.key"})
public final class KeygenCommand implements Runnable {
    @Parameters(
            paramLabel = "FILE",
            description = "Gets the private key, and FILE.pub the public one. Neither may exist.")
    private Path file = Path.of("");

    @Override
    public void run() {
        SigningKey key = SigningKey.generate();
        key.write(file);
        System.out.println(key.publicKey());
    }
}
