package io.uncross.protocol.session;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import io.uncross.protocol.UncrossException;
import io.uncross.protocol.io.AsciiFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPairGenerator;
import java.security.interfaces.EdECPrivateKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.Set;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** An Ed25519 private key. Its file is unencrypted PKCS #8 in PEM, as {@code openssl genpkey} writes it. */
public final class SigningKey {
    private static final String ALGORITHM = "Ed25519";

    private static final String BEGIN = "-----BEGIN PRIVATE KEY-----";
    private static final String END = "-----END PRIVATE KEY-----";

    private final EdECPrivateKey key;
    private final VerifyingKey publicKey;

    private SigningKey(EdECPrivateKey key) {
        this.key = key;
        // The JDK has no call that derives the public half.
        byte[] bytes = new byte[VerifyingKey.LENGTH];
        Ed25519.generatePublicKey(key.getBytes().orElseThrow(), 0, bytes, 0);
        publicKey = VerifyingKey.of(bytes);
    }

    public static SigningKey generate() {
        try {
            return new SigningKey((EdECPrivateKey)
                    KeyPairGenerator.getInstance(ALGORITHM).generateKeyPair().getPrivate());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK lacks " + ALGORITHM, e);
        }
    }

    /** Throws an {@link UncrossException} if the file is missing or holds no such key. */
    public static SigningKey read(Path file) {
        String text;
        try {
            text = AsciiFiles.read(file);
        } catch (IOException e) {
            throw UncrossException.unusable("cannot read the key " + file, e);
        }
        int begin = text.indexOf(BEGIN);
        int end = text.indexOf(END, begin + BEGIN.length());
        if (begin < 0 || end < 0) {
            String hint = file.toString().endsWith(".pub") ? "; give the file without .pub" : "";
            throw UncrossException.unusable(file + " is not an unencrypted private key in PEM" + hint);
        }
        try {
            byte[] der = Base64.getMimeDecoder().decode(text.substring(begin + BEGIN.length(), end));
            return new SigningKey(
                    (EdECPrivateKey) KeyFactory.getInstance(ALGORITHM).generatePrivate(new PKCS8EncodedKeySpec(der)));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw UncrossException.unusable(file + " is not an Ed25519 private key");
        }
    }

    /** The file that {@link #write} gives the public key. */
    public static Path publicFile(Path file) {
        return file.resolveSibling(file.getFileName() + ".pub");
    }

    /**
     * Writes the key for its owner alone to read, and the public key to the same name with {@code .pub}.
     *
     * @throws UncrossException if either file exists or cannot be written
     */
    public void write(Path file) {
        String pem = BEGIN + "\n" + Base64.getEncoder().encodeToString(key.getEncoded()) + "\n" + END + "\n";
        for (Path target : new Path[] {file, publicFile(file)}) {
            if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
                throw UncrossException.unusable("cannot write " + target, new FileAlreadyExistsException(null));
            }
        }
        create(file, pem, "rw-------");
        create(publicFile(file), publicKey + "\n", "rw-r--r--");
    }

    public VerifyingKey publicKey() {
        return publicKey;
    }

    byte[] sign(byte[] message) {
        byte[] signature = new byte[Ed25519.SIGNATURE_SIZE];
        Ed25519.sign(key.getBytes().orElseThrow(), 0, publicKey.bytes(), 0, message, 0, message.length, signature, 0);
        return signature;
    }

    /** The permissions are set at creation, so that there is no moment at which others could open the file. */
    private static void create(Path file, String text, String permissions) {
        FileAttribute<?>[] attributes =
                file.getFileSystem().supportedFileAttributeViews().contains("posix")
                        ? new FileAttribute<?>[] {
                            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
                        }
                        : new FileAttribute<?>[0];
        try (FileChannel channel = FileChannel.open(file, Set.of(CREATE_NEW, WRITE), attributes)) {
            ByteBuffer bytes = ByteBuffer.wrap(text.getBytes(US_ASCII));
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
            channel.force(true);
        } catch (IOException e) {
            throw UncrossException.unusable("cannot write " + file, e);
        }
    }
}
