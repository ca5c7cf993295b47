// Findings carry it and library users read it, so it is public although it lies below Api/.
namespace Kermack;

/// <summary>How far a result can be trusted. A result is never rounded up to a higher standing.</summary>
public enum Standing
{
    /// <summary>There is no answer, and the result says why.</summary>
    NotFound,

    /// <summary>Computed in floating point, with no proof.</summary>
    Numerical,

    /// <summary>Established by exact algebra or by interval arithmetic.</summary>
    Proved,
}
