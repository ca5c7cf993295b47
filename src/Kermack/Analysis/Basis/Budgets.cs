namespace Kermack.Analysis.Basis;

/// <summary>The work that exact algebra may do, in the units of <see cref="Algebra.WorkBudget"/>.</summary>
internal static class Budgets
{
    /// <summary>For one sign, or for tidying one formula.</summary>
    public const long Step = 150_000;

    /// <summary>For a formula or a condition, which the answer can do without.</summary>
    public const long Formula = 1_000_000;

    /// <summary>For a whole question, beyond which its answer turns numerical.</summary>
    public const long Question = 5_000_000;
}
