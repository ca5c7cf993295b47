// Every layer throws these and library users catch them, so they are public although they lie below Api/.
namespace Kermack;

/// <summary>The input is at fault. The message names the cause, the place and the fix.</summary>
/// <param name="message">What is wrong, in words for the user.</param>
public class InputException(string message) : Exception(message);

/// <summary>The input is sound, but the computation could not be finished.</summary>
/// <param name="message">What stopped it, in words for the user.</param>
public sealed class ComputationException(string message) : Exception(message);
