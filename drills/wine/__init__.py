"""The built wheel, with the Windows wheels of its libraries, under Wine."""
