namespace Kermack.Algebra;

/// <summary>
/// A limit on exact algebra, which can blow up. It counts work, not seconds, so that every machine gives the same answer.
/// One unit is about one product of two small terms. The budget belongs to the thread, so operators need not pass it on.
/// </summary>
internal static class WorkBudget
{
    [ThreadStatic]
    private static long spent;

    [ThreadStatic]
    private static long? ceiling;

    /// <summary>
    /// The result of <paramref name="work"/>, or null if it needs more than <paramref name="units"/>, or divides by zero.
    /// Budgets nest: an inner one is charged to the outer one and cannot outlast it.
    /// </summary>
    public static T? Within<T>(long units, Func<T?> work)
        where T : class
    {
        long? outer = ceiling;
        ceiling = Math.Min(outer ?? long.MaxValue, spent + units);
        try
        {
            return work();
        }
        catch (Exception stop) when (stop is WorkExceededException or DivideByZeroException)
        {
            return null;
        }
        finally
        {
            ceiling = outer;
        }
    }

    /// <summary>Runs <paramref name="work"/> outside any enclosing budget, for a result that is cached and shared.</summary>
    public static T Apart<T>(Func<T> work)
    {
        var outer = (ceiling, spent);
        ceiling = null;
        try
        {
            return work();
        }
        finally
        {
            (ceiling, spent) = outer;
        }
    }

    public static void Spend(long units)
    {
        if (spent + units > ceiling)
        {
            spent = ceiling.Value;
            throw new WorkExceededException();
        }

        // Once in a few thousand units is soon enough.
        if (spent >> 12 != (spent += units) >> 12)
        {
            Interruption.Check();
        }
    }
}

/// <summary>Unwinds to the nearest <see cref="WorkBudget.Within"/>.</summary>
internal sealed class WorkExceededException() : Exception("The algebra is too large for its work budget.");
