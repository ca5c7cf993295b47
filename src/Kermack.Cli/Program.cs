using System.Text;
using Kermack.Cli;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
{
    Console.OutputEncoding = utf8;
}

// Console.Out flushes on every write, which is too slow for a long table. KermackApp flushes these.
var output = new StreamWriter(Console.OpenStandardOutput(), utf8, bufferSize: 1 << 16) { NewLine = "\n" };
var error = new StreamWriter(Console.OpenStandardError(), utf8) { NewLine = "\n", AutoFlush = true };
return KermackApp.Run(
    args,
    new Terminal(Console.OpenStandardInput(), output, error)
    {
        IsOutputOnScreen = !Console.IsOutputRedirected,
        IsErrorOnScreen = !Console.IsErrorRedirected,
    }
);
