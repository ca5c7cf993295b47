namespace Kermack.Continuation.Cycles;

/// <summary>
/// The work that a numerical search may still do. It is counted, never timed, so every machine gives the same answer.
/// </summary>
/// <param name="units">Each is a microsecond or two.</param>
/// <param name="whole">A larger allowance that is charged too.</param>
internal sealed class Effort(long units, Effort? whole = null)
{
    public bool IsSpent => units <= 0;

    public Effort Half() => new(units / 2, this);

    public void Spend(long work)
    {
        Algebra.Interruption.Check();
        units -= work;
        whole?.Spend(work);
    }
}
