using System.Diagnostics.CodeAnalysis;

namespace Kermack.Analysis.Proofs;

/// <summary>A step of a proof that does not hold.</summary>
internal sealed class RefusedException(string reason) : Exception(reason)
{
    public static void Unless([DoesNotReturnIf(false)] bool holds, string reason)
    {
        if (!holds)
        {
            throw new RefusedException(reason);
        }
    }
}
