namespace Kermack.Continuation.Cycles;

/// <summary>
/// The work that a numerical search may still do. It is counted, never timed, so every machine gives the same answer.
/// </summary>
/// <param name="units">Each is a microsecond or two.</param>
/// <param name="whole">A larger allowance that is charged too.</param>
internal sealed class Effort(long units, Effort? whole = null)
{
    private readonly long allowed = units;
    private long left = units;

    public bool IsSpent => left <= 0;

    public Effort Half() => new(left / 2, this);

    /// <summary>A separate allowance, some times as large as this one was at first.</summary>
    public Effort Times(int factor) => new(factor * allowed);

    public void Spend(long work)
    {
        Algebra.Interruption.Check();
        left -= work;
        whole?.Spend(work);
    }
}
