namespace Kermack.Simulation;

internal static class Arrival
{
    private const double Never = 1e15;

    /// <summary>
    /// The first state at the end of a step that passes a test; null if the run fails or its work runs out first.
    /// </summary>
    public static double[]? Follow(Integrator run, Func<double[], bool> isThere)
    {
        try
        {
            for (; run.Time < Never; run.Advance(Math.Max(1, 4 * run.Time)))
            {
                if (run.State.ToArray() is var state && isThere(state))
                {
                    return state;
                }

                run.ApplyChanges();
            }

            return null;
        }
        catch (ComputationException)
        {
            return null;
        }
    }
}
