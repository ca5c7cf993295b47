using Kermack.Analysis.Basis;
using Kermack.Continuation.Families;

namespace Kermack.Continuation.Forcing;

/// <summary>The one period that a forced diagram needs over its whole range.</summary>
internal static class ForcingPeriod
{
    public static double Of(ModelFamily family)
    {
        var (rates, varied) = (family.Field.Rates, family.Symbols[0]);
        if (Periodicity.Waves(rates).Any(wave => wave.Contains(varied)))
        {
            throw new InputException(
                $"{family.Ranges[0].Name} changes the period of the forcing, which must stay fixed. Vary another parameter."
            );
        }

        var place = new SamplePoints(family.Analysis.Subject).Next();
        place[varied] = family.Ranges[0].Spread(1).First();
        return Periodicity.Of(rates, name => place.GetValueOrDefault(name, double.NaN))
            ?? throw new InputException(
                "The rates change with time, and not periodically, so the model has neither equilibria nor cycles to trace. "
                    + "Set the part that changes to zero with --set."
            );
    }
}
