/** Something that happened to the account: a {@link Fill}, {@link OrderUpdate}, {@link Balance}, {@link Position} or {@link Liquidation}. A later release may add kinds. */
public interface AccountEvent {}
